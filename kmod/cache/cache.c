// SPDX-License-Identifier: GPL-2.0
/* Making, measuring and destroying a cache. */
#include <linux/slab.h>

#include "compressed/compression.h"
#include "reclaim.h"
#include "reshape.h"

static void trim_in_worker(struct work_struct *work)
{
	rc_cache_trim(container_of(to_delayed_work(work), struct rc_cache, trim));
}

static void follow_choice(struct work_struct *work)
{
	rc_cache_follow_choice(container_of(work, struct rc_cache, estimator.follow_choice));
}

int rc_cache_init(struct rc_cache *cache, struct rc_shape shape, u32 nr_shards, sector_t length)
{
	struct rc_shard *shard;
	int list;

	might_sleep();
	mutex_init(&cache->layout_lock);
	mutex_init(&cache->rehash_lock);
	rc_aging_init(&cache->aging, &cache->counters);
	rc_estimator_init(&cache->estimator, follow_choice);
	init_rwsem(&cache->shrink_lock);
	INIT_DELAYED_WORK(&cache->trim, trim_in_worker);

	if (rc_store_init(&cache->store) || rc_counters_init(&cache->counters) ||
	    rc_regions_init(&cache->regions, shape.capacity, rc_key_of(length - 1) + 1))
		return -ENOMEM;

	cache->shards = kvcalloc(nr_shards, sizeof(*shard), GFP_KERNEL);
	if (!cache->shards)
		return -ENOMEM;
	cache->nr_shards = nr_shards;

	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard)) {
		spin_lock_init(&shard->lock);
		shard->index.lock = &shard->lock;
		INIT_LIST_HEAD(&shard->unread.nodes);
		INIT_LIST_HEAD(&shard->waiters);
		for (list = 0; list < RC_NR_DIRTY_LISTS; list++)
			INIT_LIST_HEAD(&shard->dirty[list]);
	}
	return rc_cache_reshape(cache, shape);
}

void rc_cache_exit(struct rc_cache *cache)
{
	struct rc_shard *shard;

	might_sleep();
	rc_estimator_exit(&cache->estimator);
	rc_cache_set_compression(cache, RC_NO_COMPRESSION);
	cancel_delayed_work_sync(&cache->trim);
	rc_aging_set_interval(&cache->aging, 0);
	rc_store_exit(&cache->store);
	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard)) {
		rc_index_exit(&shard->index);
		rc_policy_destroy(shard->evictor.active);
	}
	kvfree(cache->shards);
	kvfree(cache->regions.counts);
	rc_counters_exit(&cache->counters);
	mutex_destroy(&cache->rehash_lock);
	mutex_destroy(&cache->layout_lock);
}

unsigned long rc_cache_count(struct rc_cache *cache)
{
	struct rc_shard *shard;
	unsigned long count = 0;

	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard))
		count += READ_ONCE(shard->count);
	return count;
}

struct rc_contents rc_cache_contents(struct rc_cache *cache)
{
	struct rc_contents contents = {};
	struct rc_shard *shard;

	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard)) {
		u32 count = READ_ONCE(shard->count), compressed = READ_ONCE(shard->nr_compressed);
		u32 log_frames = READ_ONCE(shard->log_frames);

		contents.blocks += count - min(count, log_frames) + compressed;
		contents.compressed_blocks += compressed;
		contents.compressed_bytes += READ_ONCE(shard->compressed_bytes);
	}
	return contents;
}

bool rc_cache_overfull(struct rc_cache *cache)
{
	struct rc_shard *shard;

	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard))
		if (READ_ONCE(shard->count) > READ_ONCE(shard->capacity))
			return true;
	return rc_store_over_limit(&cache->store);
}

u64 rc_cache_memory(struct rc_cache *cache)
{
	return rc_store_memory(&cache->store) + READ_ONCE(cache->layout_bytes) +
	       rc_compression_memory(cache) + cache->nr_shards * sizeof(struct rc_shard) +
	       (cache->regions.mask + 1) * sizeof(atomic_t) +
	       num_possible_cpus() * sizeof(struct rc_cpu_counters);
}
