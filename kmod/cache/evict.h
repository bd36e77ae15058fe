/* SPDX-License-Identifier: GPL-2.0 */
/* Finding a block to give up, and freeing it. */
#ifndef RC_CACHE_EVICT_H
#define RC_CACHE_EVICT_H

#include "cache.h"

/* Returns when all that was under way under a shard's lock is over.  Does not block. */
void rc_cache_barrier(struct rc_cache *cache);

/* Free a block that has left its shard.  Its gate is closed.  Any context. */
void rc_cache_free_block(struct rc_cache *cache, struct rc_block *block);

/* The rest need the shard's lock, and process context. */

/*
 * Returns a block that has left the shard, for reuse or rc_cache_free_block(), or
 * NULL if none turned up soon enough.
 */
struct rc_block *rc_shard_evict(struct rc_cache *cache, struct rc_shard *shard);

/* A free frame if there is one and the shard @has_room, or else a victim's. */
static __always_inline struct rc_block *rc_shard_take_frame(struct rc_cache *cache,
							    struct rc_shard *shard, bool has_room)
{
	struct rc_block *frame = has_room ? rc_store_get(&cache->store) : NULL;

	if (frame)
		return frame;

	frame = rc_shard_evict(cache, shard);
	if (frame)
		rc_count(&cache->counters, RC_EVICTIONS, 1);
	return frame;
}

/* The block that is to go next, or NULL. */
struct rc_block *rc_shard_next_victim(struct rc_cache *cache, struct rc_shard *shard);

/*
 * Take that from the policy, but leave it in the index with its gate shut.  Returns true
 * if it is idle and clean; it must then be removed or settled.
 */
bool rc_shard_set_aside(struct rc_shard *shard, struct rc_block *victim);

/* Has the next victim gone unused for as long as reference bits last? */
bool rc_shard_victim_is_unreferenced(struct rc_cache *cache, struct rc_shard *shard);

/*
 * Once for each hold of the lock in which victims are sought.  Interrupts are
 * off, so the search is limited, but a single shard promises the textbook order.
 */
static inline void rc_shard_begin_search(struct rc_cache *cache, struct rc_shard *shard)
{
	lockdep_assert_held(&shard->lock);
	lockdep_assert(in_task());
	rc_evictor_age(&shard->evictor, rc_aging_generation(&cache->aging));
	if (cache->nr_shards > 1)
		rc_evictor_limit_search(&shard->evictor);
}

#endif
