/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The block numbers that a watcher keeps, to warm the next cache with. LVM gives no notice
 * before it ends one, so they are listed as it takes its lock, and from time to time.
 */
#ifndef CTL_WATCH_BLOCKS_H
#define CTL_WATCH_BLOCKS_H

#include "cache/contents.h"

/* Begin with a zeroed one. */
struct kept_blocks {
	struct contents contents;
	__u64 turnover;		/* when they were listed; it moves with the cache's contents */
	__u64 due_us;		/* when to list them next */
};

/* List them if that is due, or @urgent. Returns the milliseconds until it is due again. */
int kept_blocks_update(struct kept_blocks *kept, const struct blockdev *cache, bool urgent);

/* Read them into @cache. Returns as preload() does, with the amount in @bytes. */
int kept_blocks_warm(struct kept_blocks *kept, const struct blockdev *cache, __u64 *bytes);

void kept_blocks_clear(struct kept_blocks *kept);

#endif
