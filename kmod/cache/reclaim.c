// SPDX-License-Identifier: GPL-2.0
/*
 * Giving memory back to the system.  The policy says which blocks go, and the
 * store which pages; the blocks that are on those pages move into the gaps.
 */
#include "compressed/tier.h"

static bool reclaim_from_shard(struct rc_cache *cache, u32 index, enum rc_reclaim_level level)
{
	/* A floor for each shard holds against any number of reclaimers at once. */
	u32 floor = rc_shard_capacity(READ_ONCE(cache->store.floor), cache->nr_shards, index);
	struct rc_shard *shard = &cache->shards[index];
	struct rc_block *block = NULL;
	bool freed;

	spin_lock_irq(&shard->lock);
	freed = shard->count > floor && rc_tier_free_frame(shard, level, RC_RECLAIMED_BLOCKS);
	if (!freed && shard->count > floor &&
	    (level == RC_EVICT_ANY || rc_shard_victim_is_unreferenced(cache, shard)))
		block = rc_shard_evict(cache, shard);
	spin_unlock_irq(&shard->lock);

	if (block) {
		rc_store_put(&cache->store, block);
		rc_count(&cache->counters, RC_RECLAIMED_BLOCKS, 1);
	}
	return freed || block;
}

unsigned long rc_cache_reclaim(struct rc_cache *cache, unsigned long wanted,
			       enum rc_reclaim_level level)
{
	unsigned long evicted = 0;
	u32 failures = 0;

	lockdep_assert(in_task());
	while (level != RC_EVICT_NONE && evicted < wanted && failures < cache->nr_shards) {
		u32 first = atomic_inc_return(&cache->next_to_reclaim);

		for (failures = 0; failures < cache->nr_shards; failures++)
			if (reclaim_from_shard(cache, (first + failures) % cache->nr_shards,
					       level))
				break;
		evicted += failures < cache->nr_shards;
	}
	return evicted;
}

/* @block is a frame of an isolated segment, and may hold anything or nothing by now. */
static void move_out(struct rc_cache *cache, struct rc_block *block)
{
	struct rc_cursor cursor;
	struct rc_block *to;

	if (rc_tier_move_frame(cache, block))
		return;

	rc_cache_lock(cache, READ_ONCE(block->node.key), &cursor);
	if (cursor.block == block && !rc_block_busy(block)) {
		to = rc_store_get(&cache->store);
		if (to) {
			rc_cursor_move(&cursor, to, 0);
			rc_store_put(&cache->store, block);
			rc_cursor_settle(&cursor);
		}
	}
	rc_cache_unlock(&cursor);
}

/* Returns false if no more frames can be made free. */
static bool evacuate(struct rc_cache *cache, struct rc_segment *segment, u64 frames,
		     enum rc_reclaim_level level)
{
	while (frames) {
		if (rc_store_free_frames(&cache->store)) {
			move_out(cache, rc_segment_frame(segment, __ffs64(frames)));
			frames &= frames - 1;
		} else if (!rc_cache_reclaim(cache, 1, level)) {
			return false;
		}
		/* The victim may have been in this segment. */
		frames &= rc_store_in_use(&cache->store, segment);
	}
	return true;
}

unsigned long rc_cache_shrink(struct rc_cache *cache, int nid, unsigned long wanted,
			      enum rc_reclaim_level level)
{
	struct rc_store *store = &cache->store;
	struct rc_segment *segment, *next;
	unsigned long freed = 0;
	bool has_room = true;
	LIST_HEAD(isolated);

	might_sleep();
	if (!down_read_trylock(&cache->shrink_lock))
		return 0;

	/* A segment with busy blocks stays isolated to the end, so as not to come up again. */
	while (has_room && freed < wanted) {
		u64 before, after;

		if (!rc_store_free_frames(store) && !rc_cache_reclaim(cache, 1, level))
			break;
		segment = rc_store_isolate(store, nid, &isolated, &freed);
		if (!segment)
			break;

		before = rc_store_in_use(store, segment);
		has_room = evacuate(cache, segment, before, level);
		after = rc_store_in_use(store, segment);
		freed += hweight64(before & ~after);
		if (!after)
			rc_store_put_back(store, segment);
		cond_resched();
	}
	list_for_each_entry_safe(segment, next, &isolated, list)
		rc_store_put_back(store, segment);
	up_read(&cache->shrink_lock);
	return freed;
}

void rc_cache_trim(struct rc_cache *cache)
{
	rc_cache_shrink(cache, NUMA_NO_NODE, rc_store_free_frames(&cache->store), RC_EVICT_NONE);
}
