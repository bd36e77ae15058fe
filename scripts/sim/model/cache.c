// SPDX-License-Identifier: GPL-2.0
#include <unistd.h>

#include "cache.h"
#include "policy/sharding.h"

const struct rc_policy_ops auto_ops = { .name = "auto" };

static const struct rc_policy_ops *first_policy(const struct cache_config *config)
{
	return config->ops == &auto_ops ? RC_FIRST_CHOICE : config->ops;
}

void cache_apply_defaults(struct cache_config *config)
{
	if (config->shards == DEFAULT_SHARDS)
		config->shards = rc_default_shards(config->blocks,
						   max(sysconf(_SC_NPROCESSORS_ONLN), 1L));
	if (config->aging_interval == DEFAULT_AGING_INTERVAL)
		config->aging_interval = rc_policy_tick_traffic(first_policy(config),
								config->blocks);
}

u64 cache_memory(const struct cache_config *config)
{
	u32 share = rc_shard_capacity(config->blocks, config->shards, 0);

	return config->blocks * RC_KEYCACHE_ENTRY_SIZE +
	       config->shards * first_policy(config)->size(share);
}

/* As in the module, a shard that finds no memory for the switch stays as it is. */
static bool set_policy(struct cache *cache, const struct rc_policy_ops *ops)
{
	const struct cache_config *config = &cache->config;
	bool all = true;

	for (u32 i = 0; i < config->shards; i++)
		all &= cache->type->set_policy(&cache->shards[i], ops,
					       rc_shard_capacity(config->blocks, config->shards, i),
					       &config->tuning);
	return all;
}

static bool create_shadows(struct cache *cache)
{
	const struct cache_config *config = &cache->config;

	if (config->ops != &auto_ops && !config->estimates)
		return true;
	cache->shadows = rc_shadows_create(config->blocks, first_policy(config), &config->tuning);
	if (cache->shadows)
		cache->shadows->aging = config->aging_interval;
	return cache->shadows;
}

struct cache *cache_create(const struct cache_config *config, const struct shard_type *type)
{
	struct cache *cache = calloc(1, sizeof(*cache) + config->shards * sizeof(*cache->shards));

	if (!cache)
		return NULL;

	cache->config = *config;
	cache->type = type;
	if (set_policy(cache, first_policy(config)) && create_shadows(cache))
		return cache;

	cache_destroy(cache);
	return NULL;
}

void cache_destroy(struct cache *cache)
{
	if (!cache)
		return;

	for (u32 i = 0; i < cache->config.shards; i++)
		if (cache->shards[i])
			cache->type->destroy(cache->shards[i]);
	rc_shadows_destroy(cache->shadows);
	free(cache);
}

/* Spelling out a power of two spares a 64-bit division, which costs as much as a hit. */
inline void *cache_shard(const struct cache *cache, u64 block)
{
	u32 nr_shards = cache->config.shards;

	if (nr_shards & (nr_shards - 1))
		return cache->shards[rc_place_of(block, nr_shards).shard];
	return cache->shards[rc_place_of(block, 1U << __builtin_ctz(nr_shards)).shard];
}

inline void cache_note_access(struct cache *cache, u64 block, bool is_read)
{
	struct rc_shadows *shadows = cache->shadows;

	if (shadows && rc_in_slice(block, shadows->slice) &&
	    rc_shadows_access(shadows, block, is_read) && cache->config.ops == &auto_ops) {
		set_policy(cache, rc_shadows_choice(shadows));
		rc_shadows_follow(shadows, rc_shadows_choice(shadows));
	}
	if (++cache->since_tick == cache->config.aging_interval) {
		cache->since_tick = 0;
		cache->generation++;
	}
}

static bool set_keys_policy(void **shard, const struct rc_policy_ops *ops, u32 capacity,
			    const struct rc_tuning *tuning)
{
	if (*shard)
		return rc_keycache_switch(*shard, ops);
	*shard = rc_keycache_create(ops, capacity, tuning);
	return *shard;
}

static void destroy_keys(void *shard)
{
	rc_keycache_destroy(shard);
}

const struct shard_type key_shards = { set_keys_policy, destroy_keys };

u64 cache_access(struct cache *cache, const u64 *blocks, size_t count)
{
	u64 misses = 0;

	for (size_t i = 0; i < count; i++) {
		misses += !rc_keycache_access(cache_shard(cache, blocks[i]), blocks[i],
					      cache->generation);
		cache_note_access(cache, blocks[i], true);
	}
	cache->accesses += count;
	return misses;
}

void cache_estimates(const struct cache *cache, int estimates[RC_NR_ESTIMATES])
{
	for (u32 i = 0; cache->shadows && i < RC_NR_ESTIMATES; i++)
		estimates[i] = rc_shadows_estimate(cache->shadows, i, cache->accesses);
}
