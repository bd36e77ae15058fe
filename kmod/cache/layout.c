// SPDX-License-Identifier: GPL-2.0
/*
 * Changing the policy or the capacity under load.
 *
 * Each shard gets a new policy instance and, for a new capacity, a new hash
 * table, and its blocks move over a batch at a time.  Everything is allocated
 * before the first shard is touched, so a change happens whole or not at all.
 */
#include <linux/slab.h>

#include "cache.h"

/* A shard's new parts before the change, and its old ones after. */
struct shard_parts {
	struct rc_policy *policy;
	struct rc_table *table;		/* NULL if the capacity stays */
};

static void take_a_break(struct rc_shard *shard)
	__must_hold(&shard->lock)
{
	spin_unlock_irq(&shard->lock);
	cond_resched();
	spin_lock_irq(&shard->lock);
}

/* The old policy chooses.  Blocks that it has to set aside go when they settle. */
static void shed_blocks(struct rc_cache *cache, struct rc_shard *shard)
	__must_hold(&shard->lock)
{
	while (shard->count > shard->capacity &&
	       (shard->evictor.active->count || !list_empty(&shard->unread))) {
		struct rc_block *block = rc_shard_evict(cache, shard);

		if (block) {
			rc_block_free(block);
			rc_count(&cache->counters, RC_EVICTIONS, 1);
		}
		take_a_break(shard);
	}
}

static struct rc_policy *switch_policy(struct rc_cache *cache, struct rc_shard *shard,
				       struct rc_policy *next)
{
	struct rc_policy *retired = NULL;

	spin_lock_irq(&shard->lock);
	WRITE_ONCE(shard->capacity, min(shard->capacity, next->capacity));
	shed_blocks(cache, shard);

	rc_evictor_switch(&shard->evictor, next);
	while (shard->evictor.retiring) {
		rc_evictor_age(&shard->evictor, rc_aging_generation(&cache->aging));
		retired = rc_evictor_migrate(&shard->evictor, RC_LOCK_BATCH);
		take_a_break(shard);
	}
	WRITE_ONCE(shard->capacity, next->capacity);
	spin_unlock_irq(&shard->lock);
	return retired;
}

static struct rc_table *switch_table(struct rc_cache *cache, struct rc_shard *shard,
				     struct rc_table *next)
{
	struct rc_table *retired;

	mutex_lock(&cache->table_lock);
	spin_lock_irq(&shard->lock);
	retired = rc_index_switch(&shard->index, next);
	while (!rc_index_migrate(&shard->index, cache->nr_shards, RC_LOCK_BATCH))
		take_a_break(shard);
	spin_unlock_irq(&shard->lock);
	mutex_unlock(&cache->table_lock);
	return retired;
}

static bool alloc_parts(struct rc_cache *cache, struct shard_parts *parts,
			const struct rc_shape *shape)
{
	u32 i;

	for (i = 0; i < cache->nr_shards; i++) {
		u32 share = rc_shard_capacity(shape->capacity, cache->nr_shards, i);

		parts[i].policy = rc_policy_create(shape->policy, share, &shape->tuning);
		if (!parts[i].policy)
			return false;
		if (shape->capacity == cache->shape.capacity)
			continue;
		parts[i].table = rc_table_create(share);
		if (!parts[i].table)
			return false;
	}
	return true;
}

static void install_parts(struct rc_cache *cache, struct shard_parts *parts,
			  const struct rc_shape *shape)
{
	const struct rc_policy_ops *policy = shape->policy;
	unsigned long bytes = shape->capacity * sizeof(struct hlist_head);
	u32 i;

	WRITE_ONCE(cache->locked_hits, true);
	for (i = 0; i < cache->nr_shards; i++) {
		bytes += policy->size(parts[i].policy->capacity);
		parts[i].policy = switch_policy(cache, &cache->shards[i], parts[i].policy);
		if (parts[i].table)
			parts[i].table = switch_table(cache, &cache->shards[i], parts[i].table);
	}
	WRITE_ONCE(cache->locked_hits, !!policy->hit);

	/* Hits may still be searching the old tables. */
	if (parts[0].table)
		synchronize_rcu();

	WRITE_ONCE(cache->layout_bytes, bytes);
	WRITE_ONCE(cache->shape.policy, policy);
	WRITE_ONCE(cache->shape.capacity, shape->capacity);
	cache->shape.tuning = shape->tuning;
	rc_aging_set_tick_traffic(&cache->aging, rc_policy_tick_traffic(policy, shape->capacity));
}

/*
 * A member of @shape that is zero stays as it is.  Busy and dirty blocks can
 * keep a cache that has shrunk above its capacity until they settle.
 */
int rc_cache_reshape(struct rc_cache *cache, struct rc_shape shape)
{
	struct shard_parts *parts = kcalloc(cache->nr_shards, sizeof(*parts), GFP_KERNEL);
	int err = 0;
	u32 i;

	if (!parts)
		return -ENOMEM;

	mutex_lock(&cache->layout_lock);
	shape.policy = shape.policy ?: cache->shape.policy;
	shape.capacity = shape.capacity ?: cache->shape.capacity;
	if (!shape.tuning.lru_k_depth)
		shape.tuning = cache->shape.tuning;

	if (memcmp(&shape, &cache->shape, sizeof(shape))) {
		if (alloc_parts(cache, parts, &shape))
			install_parts(cache, parts, &shape);
		else
			err = -ENOMEM;
	}
	mutex_unlock(&cache->layout_lock);

	for (i = 0; i < cache->nr_shards; i++) {
		rc_policy_destroy(parts[i].policy);
		kvfree(parts[i].table);
	}
	kfree(parts);
	return err;
}
