// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "cache.h"
#include "keycache.h"
#include "sharding.h"

struct cache {
	u64 aging_interval;
	u64 since_tick;
	u32 generation;
	u32 nr_shards;
	struct rc_keycache *shards[];
};

void cache_apply_defaults(struct cache_config *config)
{
	if (config->shards == DEFAULT_SHARDS)
		config->shards = rc_default_shards(config->blocks,
						   max(sysconf(_SC_NPROCESSORS_ONLN), 1L));
	if (config->aging_interval == DEFAULT_AGING_INTERVAL)
		config->aging_interval = rc_policy_tick_traffic(config->ops, config->blocks);
}

u64 cache_memory(const struct cache_config *config)
{
	u64 entry = sizeof(struct rc_node) + sizeof(struct hlist_node) + sizeof(struct hlist_head);
	u64 policy = config->ops->size(rc_shard_capacity(config->blocks, config->shards, 0));

	return config->blocks * entry + config->shards * policy;
}

struct cache *cache_create(const struct cache_config *config)
{
	struct cache *cache = calloc(1, sizeof(*cache) + config->shards * sizeof(*cache->shards));

	if (!cache)
		return NULL;

	cache->aging_interval = config->aging_interval;
	cache->nr_shards = config->shards;
	for (u32 i = 0; i < config->shards; i++) {
		u32 capacity = rc_shard_capacity(config->blocks, config->shards, i);

		cache->shards[i] = rc_keycache_create(config->ops, capacity, &config->tuning);
		if (!cache->shards[i]) {
			cache_destroy(cache);
			return NULL;
		}
	}
	return cache;
}

void cache_destroy(struct cache *cache)
{
	if (!cache)
		return;

	for (u32 i = 0; i < cache->nr_shards; i++)
		rc_keycache_destroy(cache->shards[i]);
	free(cache);
}

/* Spelling out a power of two spares a 64-bit division, which costs as much as a hit. */
static u32 shard_of(u64 block, u32 nr_shards)
{
	if (nr_shards & (nr_shards - 1))
		return rc_place_of(block, nr_shards).shard;
	return rc_place_of(block, 1U << __builtin_ctz(nr_shards)).shard;
}

u64 cache_access(struct cache *cache, const u64 *blocks, size_t count)
{
	u64 misses = 0;

	for (size_t i = 0; i < count; i++) {
		u32 shard = shard_of(blocks[i], cache->nr_shards);

		misses += !rc_keycache_access(cache->shards[shard], blocks[i], cache->generation);
		if (++cache->since_tick == cache->aging_interval) {
			cache->since_tick = 0;
			cache->generation++;
		}
	}
	return misses;
}
