// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "cache.h"
#include "policy/sharding.h"

const struct rc_policy_ops auto_ops = { .name = "auto" };

struct cache {
	struct rc_shadows *shadows;	/* NULL unless needed */
	bool automatic;
	u64 accesses;
	u64 aging_interval;
	u64 since_tick;
	u32 generation;
	u32 nr_shards;
	struct rc_keycache *shards[];
};

const struct rc_policy_ops *cache_first_policy(const struct cache_config *config)
{
	return config->ops == &auto_ops ? RC_FIRST_CHOICE : config->ops;
}

void cache_apply_defaults(struct cache_config *config)
{
	if (config->shards == DEFAULT_SHARDS)
		config->shards = rc_default_shards(config->blocks,
						   max(sysconf(_SC_NPROCESSORS_ONLN), 1L));
	if (config->aging_interval == DEFAULT_AGING_INTERVAL)
		config->aging_interval = rc_policy_tick_traffic(cache_first_policy(config),
								config->blocks);
}

u64 cache_memory(const struct cache_config *config)
{
	u32 share = rc_shard_capacity(config->blocks, config->shards, 0);

	return config->blocks * RC_KEYCACHE_ENTRY_SIZE +
	       config->shards * cache_first_policy(config)->size(share);
}

struct rc_shadows *cache_create_shadows(const struct cache_config *config)
{
	struct rc_shadows *shadows = rc_shadows_create(config->blocks, cache_first_policy(config),
						       &config->tuning);

	if (shadows)
		shadows->aging = config->aging_interval;
	return shadows;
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

		cache->shards[i] = rc_keycache_create(cache_first_policy(config), capacity,
						      &config->tuning);
		if (!cache->shards[i]) {
			cache_destroy(cache);
			return NULL;
		}
	}

	cache->automatic = config->ops == &auto_ops;
	if (!cache->automatic && !config->estimates)
		return cache;

	cache->shadows = cache_create_shadows(config);
	if (!cache->shadows) {
		cache_destroy(cache);
		return NULL;
	}
	return cache;
}

void cache_destroy(struct cache *cache)
{
	if (!cache)
		return;

	for (u32 i = 0; i < cache->nr_shards; i++)
		rc_keycache_destroy(cache->shards[i]);
	rc_shadows_destroy(cache->shadows);
	free(cache);
}

/* Spelling out a power of two spares a 64-bit division, which costs as much as a hit. */
static u32 shard_of(u64 block, u32 nr_shards)
{
	if (nr_shards & (nr_shards - 1))
		return rc_place_of(block, nr_shards).shard;
	return rc_place_of(block, 1U << __builtin_ctz(nr_shards)).shard;
}

/* As in the module, a shard that finds no memory for the switch stays as it is. */
static void feed_shadows(struct cache *cache, u64 block)
{
	if (!rc_shadows_access(cache->shadows, block, true) || !cache->automatic)
		return;

	for (u32 i = 0; i < cache->nr_shards; i++)
		rc_keycache_switch(cache->shards[i], rc_shadows_choice(cache->shadows));
	rc_shadows_follow(cache->shadows, rc_shadows_choice(cache->shadows));
}

u64 cache_access(struct cache *cache, const u64 *blocks, size_t count)
{
	u64 misses = 0;

	for (size_t i = 0; i < count; i++) {
		u32 shard = shard_of(blocks[i], cache->nr_shards);

		misses += !rc_keycache_access(cache->shards[shard], blocks[i], cache->generation);
		if (cache->shadows && rc_in_slice(blocks[i], cache->shadows->slice))
			feed_shadows(cache, blocks[i]);
		if (++cache->since_tick == cache->aging_interval) {
			cache->since_tick = 0;
			cache->generation++;
		}
	}
	cache->accesses += count;
	return misses;
}

void cache_estimates(const struct cache *cache, int estimates[RC_NR_ESTIMATES])
{
	for (u32 i = 0; cache->shadows && i < RC_NR_ESTIMATES; i++)
		estimates[i] = rc_shadows_estimate(cache->shadows, i, cache->accesses);
}
