/* SPDX-License-Identifier: GPL-2.0 */
/* Filling a cache before it is asked, and saving what to fill it with. */
#ifndef CTL_WARM_H
#define CTL_WARM_H

#include "cache/range.h"
#include "dev/blockdev.h"
#include "lib/extents.h"

/* save.c */
int save_list(const struct blockdev *cache, const char *path);

/* warm.c: fails if the cache would keep nothing. */
int check_can_warm(const struct blockdev *cache);

/*
 * warm.c: as much of the list at @path as may fit, hottest first. The caller frees the items.
 * Returns -EINVAL if it is the list that is bad, and otherwise 0 or -1.
 */
int load_list(struct extents *wanted, const struct blockdev *cache, const char *path);

/* warm.c: read what load_list() gave, and say so. Returns as preload() does. */
int warm_from_list(const struct blockdev *cache, const struct extents *wanted);

/* range.c: @range is of whole blocks, and no larger than the cache. */
int warm_range(const struct blockdev *cache, struct range range);

/*
 * preload.c: have the kernel read those of the sorted @extents that are absent.
 * Returns -EIO if all were tried and the origin failed some, and otherwise 0 or -1.
 */
int preload(const struct blockdev *cache, const struct extents *extents, bool behind_others);

/*
 * preload.c: preload, behind others, as many of @hottest_first as fit, and store how
 * many @blocks that is. Returns as preload() does.
 */
int preload_hottest(const struct blockdev *cache, const struct extents *hottest_first,
		    __u64 *blocks);

/* option.c: what the option warm of ramcachetab adds to start and stop. */
int warm_in_background(const char *name);
int warm_in_foreground(const char *name);
int save_if_warmed(const char *name);

/* option.c: this @instance got the blocks of the one before, so its list may be saved. */
int mark_rewarmed(const struct blockdev *cache, __u64 instance);

int run_warm(char **args);
int run_save(char **args);
int run_auto_warm(char **args);
int run_auto_save(char **args);

#endif
