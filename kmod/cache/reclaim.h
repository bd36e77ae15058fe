/* SPDX-License-Identifier: GPL-2.0 */
/* Giving memory back to the system. */
#ifndef RC_CACHE_RECLAIM_H
#define RC_CACHE_RECLAIM_H

#include "cache.h"

/* Which blocks may be evicted to free memory.  Dirty ones never are. */
enum rc_reclaim_level {
	RC_EVICT_NONE,
	RC_EVICT_UNREFERENCED,	/* those whose reference bits have all lapsed */
	RC_EVICT_ANY,
};

/*
 * Free up to @wanted frames, evicting the coldest blocks, but not below the store's
 * floor.  Returns how many.  Does not block; process context.
 */
unsigned long rc_cache_reclaim(struct rc_cache *cache, unsigned long wanted,
			       enum rc_reclaim_level level);

/*
 * Give about @wanted pages of node @nid, or of NUMA_NO_NODE, back to the kernel,
 * and return how many it was.  Their blocks move to frames that are free or that
 * rc_cache_reclaim() makes so.  May reschedule, but waits for nothing.
 */
unsigned long rc_cache_shrink(struct rc_cache *cache, int nid, unsigned long wanted,
			      enum rc_reclaim_level level);

/* Give back as many pages as there are free frames.  May reschedule. */
void rc_cache_trim(struct rc_cache *cache);

#endif
