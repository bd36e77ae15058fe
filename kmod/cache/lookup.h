/* SPDX-License-Identifier: GPL-2.0 */
/* Finding a block, and reading it, with no lock. */
#ifndef RC_CACHE_LOOKUP_H
#define RC_CACHE_LOOKUP_H

#include "cursor.h"

/* Where a block would be.  Good until rcu_read_unlock(). */
struct rc_lookup {
	struct rc_shard *shard;
	struct hlist_head *bucket;
};

static __always_inline struct rc_lookup rc_cache_locate(struct rc_cache *cache, u64 key)
{
	struct rc_place place = rc_place_of(key, cache->nr_shards);
	struct rc_shard *shard = &cache->shards[place.shard];

	return (struct rc_lookup) { shard, rc_index_bucket_rcu(&shard->index, place.hash) };
}

/*
 * A hit: under RCU, peek, begin the hit, copy from the page, end the hit.
 * Either of the first two can fail for a block that is cached, which only means
 * that it takes the lock to tell.
 */
static __always_inline struct rc_block *rc_cache_peek(struct rc_cache *cache, u64 key,
						      struct rc_shard **shard)
{
	struct rc_lookup lookup = rc_cache_locate(cache, key);

	*shard = lookup.shard;
	return rc_bucket_find(lookup.bucket, key);
}

static __always_inline bool rc_cache_begin_hit(struct rc_cache *cache, struct rc_block *block,
					       u64 key)
{
	if (unlikely(!rc_gate_enter(block, key)))
		return false;

	if (unlikely(rc_cache_expired(cache, block))) {
		rc_gate_leave();
		return false;
	}
	rc_node_reference(&block->node, rc_aging_generation(&cache->aging));
	return true;
}

static __always_inline void rc_cache_end_hit(struct rc_cache *cache, struct rc_shard *shard,
					     struct rc_block *block, u64 key)
{
	/* First: the holder of the shard's lock may be waiting for this reader. */
	rc_gate_leave();
	if (READ_ONCE(cache->locked_hits) &&
	    !rc_policy_ignores_hit(READ_ONCE(shard->evictor.active), &block->node))
		rc_cache_locked_hit(cache, key);
}

#endif
