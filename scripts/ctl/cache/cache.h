/* SPDX-License-Identifier: GPL-2.0 */
/* Running caches, as sysfs shows them. Only the table needs root. */
#ifndef CTL_CACHE_H
#define CTL_CACHE_H

#include "dev/blockdev.h"
#include "dev/mapper.h"
#include "dev/sysfs.h"

bool cache_is_in_mode(const struct blockdev *cache, const char *mode);
bool cache_is_automatic(const struct blockdev *cache);

/* Whether the module keeps figures for the recent reads. */
bool cache_has_recent(const struct blockdev *cache);

/* The caller frees the items. */
struct blockdev_list cache_list_all(void);

/* lookup.c: a device-mapper name, VG/LV, a path or a tag. */
int resolve_volume(struct blockdev *dev, const char *word);
int cache_find(struct blockdev *cache, const char *word);

/* lookup.c: those named in @words, or all if there are none. The caller frees @caches->item. */
int cache_select(struct blockdev_list *caches, char **words);

/* A file of the cache's folder or a subfolder; of a list, the current choice. */
struct text cache_read(const struct blockdev *cache, const char *folder, const char *file);
__u64 cache_number(const struct blockdev *cache, const char *folder, const char *file);

static inline __u64 counter(const struct blockdev *cache, const char *name)
{
	return cache_number(cache, "stats", name);
}

/* A counter of blocks, in bytes. */
__u64 cache_bytes(const struct blockdev *cache, const char *name);

bool cache_has_setting(const struct blockdev *cache, const char *key);
struct folder cache_list_folder(const struct blockdev *cache, const char *folder);
struct text cache_origin(const struct blockdev *cache);

/* In blocks. */
__u64 cache_capacity(const struct blockdev *cache);

/* Differs, until the next boot, for each table that started empty; 0 once it is gone. */
__u64 cache_instance(const struct blockdev *cache);

/* Empty if the module is too old to tell. */
struct text cache_origin_state(const struct blockdev *cache);

/* Unplugged, or holding another medium. */
bool cache_origin_is_lost(const struct blockdev *cache);
int fail_origin_lost(const struct blockdev *cache);

/* fail(), since the loaded module cannot do @what. */
int fail_old_module(const char *what);

/* A running cache's table line, with today's settings. The words point into the table. */
struct cache_line {
	__u64 length, offset;		/* in sectors */
	const char *arguments;
	int required_length;		/* of "<origin> <offset> <cache_size>" in those */
	unsigned int nr_options;
	const char *options;		/* with the space before them */
};

int cache_line_parse(struct cache_line *line, const struct table *table,
		     const struct blockdev *cache);

#endif
