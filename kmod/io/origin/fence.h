/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A fence stands round the sectors of a write that goes past the cache, from
 * before the cache is cleared of them until the origin has answered.  No sector
 * behind a fence may be filled or written in the cache.  While the fence is armed,
 * which it is not if its write is waiting for a block, none may be written back.
 *
 * Nobody waits for a fence.  Other reads and writes there go past the cache too.
 */
#ifndef RC_IO_ORIGIN_FENCE_H
#define RC_IO_ORIGIN_FENCE_H

#include <linux/rbtree.h>
#include <linux/spinlock.h>

struct rc_fence {
	struct rb_node node;
	sector_t first;
	sector_t last;
	sector_t subtree_last;
	bool armed;
};

#define RC_FENCE_AREAS 256

struct rc_fences {
	unsigned int area_shift;

	/* Protects the rest.  Nests inside a shard's lock. */
	spinlock_t lock ____cacheline_aligned_in_smp;
	struct rb_root_cached tree;
	unsigned int count;

	/* The fences that touch each part of the device.  Other I/O needs no lock. */
	unsigned int in_area[RC_FENCE_AREAS] ____cacheline_aligned_in_smp;
};

/* For a device of about @length sectors.  The rest suit any context. */
void rc_fences_init(struct rc_fences *fences, sector_t length);
void rc_fence_raise(struct rc_fences *fences, struct rc_fence *fence, sector_t start, sector_t end);
void rc_fence_lower(struct rc_fences *fences, struct rc_fence *fence);
bool rc_fences_search(struct rc_fences *fences, sector_t start, sector_t end, bool armed_only);

static inline void rc_fence_arm(struct rc_fence *fence, bool armed)
{
	WRITE_ONCE(fence->armed, armed);
}

/*
 * For sectors of one block, with its shard locked.  Whoever raises or arms a fence
 * takes that lock next, so either the fence is seen here or the block is seen there.
 */
static inline bool rc_fenced(struct rc_fences *fences, sector_t start, sector_t end,
			     bool armed_only)
{
	return READ_ONCE(fences->in_area[(start >> fences->area_shift) % RC_FENCE_AREAS]) &&
	       rc_fences_search(fences, start, end, armed_only);
}

#endif
