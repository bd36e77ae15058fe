/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A fence stands round the sectors of a write that goes past the cache, from
 * before the cache is cleared of them until the origin has answered.  No sector
 * behind a fence may be filled, written in the cache or written back.
 *
 * Nobody waits for a fence.  Other reads and writes there go past the cache too.
 */
#ifndef RC_IO_FENCE_H
#define RC_IO_FENCE_H

#include <linux/rbtree.h>
#include <linux/spinlock.h>

struct rc_fence {
	struct rb_node node;
	sector_t first;
	sector_t last;
	sector_t subtree_last;
};

struct rc_fences {
	spinlock_t lock;	/* protects all here; nests inside a shard's lock */
	struct rb_root_cached tree;
	unsigned int count;
};

void rc_fences_init(struct rc_fences *fences);
void rc_fence_raise(struct rc_fences *fences, struct rc_fence *fence, sector_t start, sector_t end);
void rc_fence_lower(struct rc_fences *fences, struct rc_fence *fence);
bool rc_fences_search(struct rc_fences *fences, sector_t start, sector_t end);

/*
 * Call with the block's shard locked.  Whoever raises a fence takes that lock
 * next, so either the fence is seen here or the block is seen there.
 */
static inline bool rc_fenced(struct rc_fences *fences, sector_t start, sector_t end)
{
	return READ_ONCE(fences->count) && rc_fences_search(fences, start, end);
}

#endif
