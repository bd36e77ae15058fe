/* SPDX-License-Identifier: GPL-2.0 */
/* One simulated cache: a policy at a size, sharded and aged as the module would. */
#ifndef SIM_CACHE_H
#define SIM_CACHE_H

#include "estimate/shadows.h"

#define DEFAULT_SHARDS		0
#define DEFAULT_AGING_INTERVAL	UINT64_MAX

struct cache_config {
	const struct rc_policy_ops *ops;
	struct rc_tuning tuning;
	u64 blocks;
	u32 shards;
	u64 aging_interval;	/* in accesses; 0 for no aging */
	bool estimates;

	/* For whole requests only. */
	u32 readahead_kb;
	u32 prefetch;
};

/* Stands for auto in a list of policies, and has only a name. */
extern const struct rc_policy_ops auto_ops;

/* What a cache is divided into. */
struct shard_type {
	/* Creates *@shard if it is NULL.  Keeps the old policy, and fails, without memory. */
	bool (*set_policy)(void **shard, const struct rc_policy_ops *ops, u32 capacity,
			   const struct rc_tuning *tuning);
	void (*destroy)(void *shard);
};

/* Shards of block numbers alone, for cache_access(). */
extern const struct shard_type key_shards;

struct cache {
	struct cache_config config;
	const struct shard_type *type;
	struct rc_shadows *shadows;	/* NULL unless needed */
	u64 accesses, since_tick;
	u32 generation;
	void *shards[];
};

void cache_apply_defaults(struct cache_config *config);

/* Roughly the bytes that the cache takes once it is full. */
u64 cache_memory(const struct cache_config *config);

/* Returns NULL if memory is short. */
struct cache *cache_create(const struct cache_config *config, const struct shard_type *type);
void cache_destroy(struct cache *cache);

void *cache_shard(const struct cache *cache, u64 block);

/* Once for each block that is asked for, to drive aging and the choice of policy. */
void cache_note_access(struct cache *cache, u64 block, bool is_read);

/* For a cache of key_shards.  Returns the number of misses. */
u64 cache_access(struct cache *cache, const u64 *blocks, size_t count);

/* As rc_shadows_estimate() gives them, if they were asked for. */
void cache_estimates(const struct cache *cache, int estimates[RC_NR_ESTIMATES]);

#endif
