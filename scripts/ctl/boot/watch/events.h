/* SPDX-License-Identifier: GPL-2.0 */
/* What wakes a watcher: the kernel's uevents, and LVM taking a lock. */
#ifndef CTL_WATCH_EVENTS_H
#define CTL_WATCH_EVENTS_H

#include "dev/blockdev.h"

enum {
	EVENT_TIMEOUT	= 1 << 0,
	EVENT_VOLUME	= 1 << 1,	/* the volume has changed, or events were lost */
	EVENT_OTHER	= 1 << 2,	/* another block device has */
	EVENT_LVM	= 1 << 3,	/* LVM has begun to change the volume's group */
};

struct events {
	int uevents, locks;
};

int events_open(struct events *events);

/* Returns the EVENT_ bits. @volume may be NULL, and @timeout_ms -1 for none. */
unsigned int events_wait(struct events *events, const struct blockdev *volume, int timeout_ms);

#endif
