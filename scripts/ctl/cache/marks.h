/* SPDX-License-Identifier: GPL-2.0 */
/* What one run of ramcachectl tells the later ones about a cache, until the next boot. */
#ifndef CTL_MARKS_H
#define CTL_MARKS_H

#include "dev/blockdev.h"

#define MARK_FOLDER	"/run/ramcache"

enum mark {
	MARK_FAILED,		/* udev shows the origin, and starts nothing */
	MARK_STOPPED,		/* udev hides the origin, and starts nothing */
	MARK_UNDER_BOOT,	/* when the initramfs was made, the origin held /boot */
};

void mark_set(const char *name, enum mark mark);
bool mark_is_set(const char *name, enum mark mark);

/* Returns whether it was set. */
bool mark_clear(const char *name, enum mark mark);

/* The mark is of this instance of a running cache. Clearing returns whether it was set. */
bool mark_clear_left_writeback(const struct blockdev *cache);
void mark_left_writeback(const struct blockdev *cache);

bool in_initramfs(void);

/* Finds the device that udev hides for the cache @name. */
bool find_hidden_origin(struct blockdev *origin, const char *name);

/* Sets MARK_FAILED, and has udev look at the origins again. */
void release_origins(const struct cache_spec *spec);

#endif
