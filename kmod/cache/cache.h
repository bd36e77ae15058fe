/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The cache proper: blocks, found by number and evicted by a policy.  It knows
 * nothing of bios or of the origin.
 *
 * Blocks are dealt out to shards, each with its own lock, index, policy and
 * share of the capacity.  No code holds two shard locks.
 */
#ifndef RC_CACHE_CACHE_H
#define RC_CACHE_CACHE_H

#include <linux/mutex.h>

#include "../compat.h"
#include "../store/store.h"
#include "aging.h"
#include "estimator.h"
#include "gate.h"
#include "regions.h"
#include "shard.h"

struct rc_shape {
	const struct rc_policy_ops *policy;
	unsigned long capacity;		/* in blocks */
	struct rc_tuning tuning;
	bool estimates;			/* keep shadows */
	bool automatic;			/* they choose the policy */
};

struct rc_cache {
	struct rc_shard *shards;
	u32 nr_shards;
	bool locked_hits;		/* some policy in use has a hit() */
	unsigned long max_age;		/* in jiffies; 0 is for ever */
	struct rc_compression __rcu *compression;	/* changes under layout_lock */
	struct rc_regions regions;
	struct rc_counters counters;
	struct rc_aging aging;
	struct rc_estimator estimator;

	struct mutex layout_lock;	/* held to change shape and layout_bytes */
	struct rc_shape shape;
	unsigned long layout_bytes;	/* taken by tables, policies and shadows */

	/* Keeps a search of whole tables apart from a resize.  Never held to allocate. */
	struct mutex rehash_lock;

	struct rc_store store;
	struct rw_semaphore shrink_lock;	/* shared by all who empty segments */
	struct delayed_work trim;	/* gives back frames that stay free */
	atomic_t next_to_reclaim;	/* the shards take turns */
	u32 next_to_pick;
	atomic_long_t dirty_quota ____cacheline_aligned_in_smp;	/* of all shards */
	atomic_long_t dirty_runs;
};

/* The next shard, or NULL after the last. */
static inline struct rc_shard *rc_next_shard(struct rc_cache *cache, struct rc_shard *shard)
{
	return shard + 1 < cache->shards + cache->nr_shards ? shard + 1 : NULL;
}

/*
 * @cache is zeroed, and is for a device of about @length sectors.  May block.
 * Returns 0 or -ENOMEM; call rc_cache_exit() either way.
 */
int rc_cache_init(struct rc_cache *cache, struct rc_shape shape, u32 nr_shards, sector_t length);

/* No I/O and no dirty block is left.  May block. */
void rc_cache_exit(struct rc_cache *cache);

/* The rest take no lock, and suit any context, unless they say otherwise. */

/* The frames in use. */
unsigned long rc_cache_count(struct rc_cache *cache);

struct rc_contents {
	u64 blocks;
	u64 compressed_blocks;		/* of those */
	u64 compressed_bytes;
};

struct rc_contents rc_cache_contents(struct rc_cache *cache);

/* Does any shard, or the store, hold more than it should? */
bool rc_cache_overfull(struct rc_cache *cache);

/* Bytes of data and metadata, beyond struct rc_cache itself. */
u64 rc_cache_memory(struct rc_cache *cache);

/* Put @block, whose key has @hash, into the locked shard's index; and take it out. */
static inline void rc_shard_add(struct rc_cache *cache, struct rc_shard *shard,
				struct rc_block *block, u32 hash)
{
	rc_index_add(&shard->index, &block->link, hash);
	atomic_inc(rc_region_count(&cache->regions, block->node.key));
	WRITE_ONCE(shard->count, shard->count + 1);
}

static inline void rc_shard_remove(struct rc_cache *cache, struct rc_shard *shard,
				   struct rc_block *block)
{
	lockdep_assert_held(&shard->lock);
	hlist_del_init_rcu(&block->link);
	atomic_dec(rc_region_count(&cache->regions, block->node.key));
	WRITE_ONCE(shard->count, shard->count - 1);
}

static inline bool rc_stamp_expired(struct rc_cache *cache, unsigned long stamp)
{
	unsigned long max_age = READ_ONCE(cache->max_age);

	return max_age && jiffies - stamp > max_age;
}

/* The stamp is on another cache line, which a hit has no other need of. */
static inline bool rc_cache_expired(struct rc_cache *cache, struct rc_block *block)
{
	return unlikely(READ_ONCE(cache->max_age)) &&
	       rc_stamp_expired(cache, rc_block_stamp(block));
}

#endif
