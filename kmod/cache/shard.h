/* SPDX-License-Identifier: GPL-2.0 */
/* A part of a cache, with its own lock, index, policy and share of the capacity. */
#ifndef RC_CACHE_SHARD_H
#define RC_CACHE_SHARD_H

#include <linux/sched.h>

#include "../prefetch/unread.h"
#include "index.h"

/* How many blocks or buckets a long job handles before it lets go of a lock. */
#define RC_LOCK_BATCH 256

/* See dirty.h. */
enum rc_dirty_list {
	RC_DIRTY_PENDING,	/* in the order in which they became dirty */
	RC_DIRTY_DUE,		/* a flush is waiting for them */
	RC_DIRTY_FAILED,	/* the origin has refused them */
	RC_DIRTY_PICKED,	/* in the batch that is being started */
	RC_NR_DIRTY_LISTS
};

struct rc_shard {
	/* Hits read these, so they must not share a cache line with the lock. */
	struct rc_index index;
	struct rc_evictor evictor;

	/* Protects the shard and its blocks.  Completions take it, so interrupts go off. */
	spinlock_t lock ____cacheline_aligned_in_smp;
	u32 count;			/* of frames: plain blocks, and those of the tier's logs */
	u32 capacity;
	struct rc_tier *tier;		/* NULL unless compression is on */
	struct rc_unread unread;
	struct list_head waiters;
	struct list_head dirty[RC_NR_DIRTY_LISTS];

	/* See dirty.h. */
	u32 nr_dirty;
	u32 nr_stuck;
	u32 dirty_quota;
	u32 quota_batch;
	int new_runs;

	/* See compressed/tier.h. */
	u32 log_frames;
	u32 nr_compressed;
	unsigned long compressed_bytes;
};

/* Let others have the lock, which was taken with spin_lock_irq(). */
static inline void rc_shard_cond_resched(struct rc_shard *shard)
	__must_hold(&shard->lock)
{
	spin_unlock_irq(&shard->lock);
	cond_resched();
	spin_lock_irq(&shard->lock);
}

/* These let go of the shard's lock every @batch buckets, and need the cache's rehash_lock. */

/*
 * Move the members of @index, one of the shard's, to the table @next.  Each has its key at
 * @key_offset from its link.  Returns the old table, if any, to be freed after a grace period.
 */
struct rc_hash_table *rc_shard_rehash(struct rc_shard *shard, struct rc_index *index,
				      struct rc_hash_table *next, size_t key_offset, u32 nr_shards,
				      unsigned int batch);

/* Call @visit, which may remove it, for each member of @index until *@count is 0. */
void rc_shard_walk(struct rc_shard *shard, struct rc_index *index, const u32 *count,
		   unsigned int batch, void (*visit)(struct hlist_node *link, void *context),
		   void *context);

#endif
