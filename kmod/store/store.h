/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The RAM of one cache.
 *
 * The kernel cannot move these pages, so a few of them in every huge page would
 * deny it all huge pages.  The store therefore grows by large aligned pieces,
 * and shrinks by emptying whole segments, neighbours first: the user isolates a
 * segment, and moves what it wants to keep to frames elsewhere.
 *
 * A descriptor is zero when new and is never touched by the store.  Its memory
 * outlasts its frame by an RCU grace period.
 */
#ifndef RC_STORE_STORE_H
#define RC_STORE_STORE_H

#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "frame.h"

/* The free frames that a store of @frames tries to have ready, while it may grow. */
static inline unsigned long rc_ready_frames(unsigned long frames)
{
	return clamp(frames / 32, 16UL, 2048UL);
}

struct rc_store_node {
	struct list_head segments[RC_NR_SEGMENT_KINDS];	/* newest first */
	unsigned long pages;		/* of data and of descriptors */
	unsigned long available;	/* of those, the ones that MemAvailable counts */
};

struct rc_store {
	bool wants_frames;		/* few are free, and there may be more */

	/* Protects all here.  Nests inside a shard's lock. */
	spinlock_t lock ____cacheline_aligned_in_smp;
	/* In frames. */
	unsigned long limit;
	unsigned long floor;
	unsigned long frames;
	unsigned long free;
	unsigned long promised;		/* being allocated */
	unsigned long pages;
	unsigned long available;
	unsigned long nr_scattered;
	struct list_head with_free;
	struct rc_store_node *nodes;

	/* In jiffies, and only hints. */
	unsigned long failed_at;
	unsigned long yielded_at;
	struct work_struct grow;
};

/* @store is zeroed.  May block.  Returns 0 or -ENOMEM; call rc_store_exit() either way. */
int rc_store_init(struct rc_store *store);

/* Frees all frames, in use or not.  May block.  The module must wait with rcu_barrier(). */
void rc_store_exit(struct rc_store *store);

/* Give all segments of @from, which is to grow no more, to @to.  None is isolated.  May block. */
void rc_store_merge(struct rc_store *from, struct rc_store *to);

/* The rest do not block, and suit any context unless they say otherwise. */

/* The most frames to grow to.  Getting down to that is up to the user. */
void rc_store_set_limit(struct rc_store *store, unsigned long frames);

/* So many frames are not available to the rest of the system. */
void rc_store_set_floor(struct rc_store *store, unsigned long frames);

/* Returns NULL if no frame is free.  Never allocates memory. */
void *rc_store_get(struct rc_store *store);

/* The page goes back to the kernel if the segment is isolated. */
void rc_store_put(struct rc_store *store, void *frame);

void __rc_store_prepare(struct rc_store *store);

/* Grow if need be, before a rc_store_get().  Process context, with no lock held. */
static inline void rc_store_prepare(struct rc_store *store)
{
	lockdep_assert_irqs_enabled();
	lockdep_assert(in_task());
	if (unlikely(READ_ONCE(store->wants_frames)))
		__rc_store_prepare(store);
}

/* Is @task reclaiming memory so that some store can grow?  Process context. */
bool rc_store_is_growing(const struct task_struct *task);

/* The page cache needs the memory more: for a while, take only what is free. */
static inline void rc_store_yield(struct rc_store *store)
{
	WRITE_ONCE(store->yielded_at, jiffies);
}

/*
 * Put the next segment to be emptied of node @nid, or of NUMA_NO_NODE, on @list,
 * and free the pages of its free frames.  Adds their number to @freed.  Returns
 * NULL if there is no segment.
 */
struct rc_segment *rc_store_isolate(struct rc_store *store, int nid, struct list_head *list,
				    unsigned long *freed);

/* The frames of an isolated segment that are still in use, as a mask. */
u64 rc_store_in_use(struct rc_store *store, struct rc_segment *segment);

/* End the isolation of a segment.  If it is empty, it is gone. */
void rc_store_put_back(struct rc_store *store, struct rc_segment *segment);

/* The pages above the floor on node @nid, or on NUMA_NO_NODE for all. */
unsigned long rc_store_reclaimable(struct rc_store *store, int nid);

/* In bytes. */
u64 rc_store_memory(struct rc_store *store);

static inline unsigned long rc_store_free_frames(struct rc_store *store)
{
	return READ_ONCE(store->free);
}

/* Has it been unable to grow within the last second? */
static inline bool rc_store_failed_lately(struct rc_store *store)
{
	return jiffies - READ_ONCE(store->failed_at) < HZ;
}

static inline bool rc_store_over_limit(struct rc_store *store)
{
	return READ_ONCE(store->frames) > READ_ONCE(store->limit);
}

#endif
