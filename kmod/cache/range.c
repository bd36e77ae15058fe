// SPDX-License-Identifier: GPL-2.0
/* Finding the cached blocks within a range of sectors. */
#include "compressed/tier.h"
#include "range.h"

/* About so many empty buckets are passed in the time that it takes to look up a key. */
#define RC_BUCKETS_PER_LOOKUP 32

struct range_walk {
	sector_t start;
	sector_t end;
	void (*visit)(struct rc_cursor *cursor, rc_mask_t sectors, void *context);
	void *context;
	bool invalidate;	/* compressed blocks are removed */
	bool by_region;		/* the regions' counts are up to date */
};

static void visit_block(struct rc_cursor *cursor, const struct range_walk *walk)
{
	walk->visit(cursor, rc_mask_within(cursor->key, walk->start, walk->end), walk->context);
}

static void walk_keys(struct rc_cache *cache, const struct range_walk *walk, bool may_block)
{
	u64 key = rc_key_of(walk->start);
	struct rc_cursor cursor;

	while (key <= rc_key_of(walk->end - 1)) {
		if (walk->by_region && !atomic_read(rc_region_count(&cache->regions, key))) {
			key = rc_region_end(&cache->regions, key);
			continue;
		}
		rc_cache_lock(cache, key++, &cursor);
		if (cursor.block)
			visit_block(&cursor, walk);
		else if (walk->invalidate)
			rc_cursor_forget_compressed(&cursor);
		rc_cache_unlock(&cursor);
		if (may_block)
			cond_resched();
	}
}

struct table_walk {
	const struct range_walk *walk;
	struct rc_cursor cursor;
};

static void visit_if_within(struct hlist_node *link, void *context)
{
	struct table_walk *job = context;
	struct rc_cursor *cursor = &job->cursor;

	cursor->block = container_of(link, struct rc_block, link);
	cursor->key = cursor->block->node.key;
	if (cursor->key >= rc_key_of(job->walk->start) &&
	    cursor->key <= rc_key_of(job->walk->end - 1))
		visit_block(cursor, job->walk);
}

static void walk_table(struct rc_cache *cache, struct rc_shard *shard,
		       const struct range_walk *walk)
{
	struct table_walk job = { walk, { .cache = cache, .shard = shard } };

	lockdep_assert_held(&cache->rehash_lock);
	/* Blocks may go on being compressed, which takes them to the table that comes last. */
	spin_lock_irq(&shard->lock);
	if (shard->tier)
		shard->tier->walking = true;
	rc_shard_walk(shard, &shard->index, &shard->count, RC_LOCK_BATCH, visit_if_within, &job);
	if (shard->tier && walk->invalidate)
		rc_tier_forget_range(shard->tier, rc_key_of(walk->start), rc_key_of(walk->end - 1));
	if (shard->tier)
		shard->tier->walking = false;
	spin_unlock_irq(&shard->lock);
}

/* In look-ups.  A table has a bucket for each block that it could hold, however few it does. */
static unsigned long cost_of_table_walk(struct rc_cache *cache)
{
	struct rc_shard *shard;
	unsigned long cost = 0;

	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard)) {
		u32 count = READ_ONCE(shard->count);

		if (count)
			cost += count + READ_ONCE(shard->nr_compressed) +
				READ_ONCE(shard->capacity) / RC_BUCKETS_PER_LOOKUP;
	}
	return cost;
}

/* Would walk_keys() take more look-ups than a walk of the tables is worth? */
static bool tables_are_quicker(struct rc_cache *cache, const struct range_walk *walk)
{
	u64 key = rc_key_of(walk->start), end = rc_key_of(walk->end - 1) + 1, next, lookups = 0;
	struct rc_regions *regions = &cache->regions;

	if ((end - key) >> regions->shift > regions->mask + 1)
		return true;

	for (; key < end; key = next) {
		next = min(rc_region_end(regions, key), end);
		if (atomic_read(rc_region_count(regions, key)))
			lookups += next - key;
	}
	return lookups > RC_SHORT_RANGE_BLOCKS && lookups > cost_of_table_walk(cache);
}

static void walk_range(struct rc_cache *cache, struct range_walk *walk)
{
	u64 blocks = rc_key_of(walk->end - walk->start);
	bool may_block = blocks > RC_SHORT_RANGE_BLOCKS;
	struct rc_shard *shard;

	might_sleep_if(may_block);
	lockdep_assert(in_task());
	if (walk->start == walk->end)
		return;

	/* Callers rely on each shard's lock being taken, to meet a block that is just entering. */
	walk->by_region = blocks > cache->nr_shards;
	if (walk->by_region)
		rc_cache_barrier(cache);
	if (!may_block || !tables_are_quicker(cache, walk)) {
		walk_keys(cache, walk, may_block);
		return;
	}

	mutex_lock(&cache->rehash_lock);
	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard))
		walk_table(cache, shard, walk);
	mutex_unlock(&cache->rehash_lock);
}

void rc_cache_visit(struct rc_cache *cache, sector_t start, sector_t end,
		    void (*visit)(struct rc_cursor *cursor, rc_mask_t sectors, void *context),
		    void *context)
{
	walk_range(cache, &(struct range_walk) { start, end, visit, context });
}

void rc_cache_invalidate(struct rc_cache *cache, sector_t start, sector_t end,
			 void (*visit)(struct rc_cursor *cursor, rc_mask_t sectors, void *context),
			 void *context)
{
	walk_range(cache, &(struct range_walk) { start, end, visit, context, .invalidate = true });
}

static void drop_block(struct rc_cursor *cursor, rc_mask_t sectors, void *context)
{
	rc_cursor_forget_clean(cursor, RC_WHOLE_BLOCK);
	rc_cursor_settle(cursor);
}

void rc_cache_drop(struct rc_cache *cache, sector_t start, sector_t end)
{
	struct rc_shard *shard;

	might_sleep();
	rc_cache_invalidate(cache, start, end, drop_block, NULL);
	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard)) {
		spin_lock_irq(&shard->lock);
		rc_tier_trim(shard);
		spin_unlock_irq(&shard->lock);
	}
	rc_cache_trim(cache);
}
