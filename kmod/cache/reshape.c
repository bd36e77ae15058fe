// SPDX-License-Identifier: GPL-2.0
/*
 * Changing the policy or the capacity under load.
 *
 * Each shard gets a new policy instance and, for a new capacity, a new hash
 * table, and its blocks move over a batch at a time.  Everything is allocated
 * before the first shard is touched, so a change happens whole or not at all.
 */
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "compressed/tier.h"
#include "reshape.h"

/* A shard's new parts before the change, and its old ones after. */
struct shard_parts {
	struct rc_policy *policy;
	struct rc_hash_table *table;		/* NULL if the capacity stays */
	struct rc_hash_table *tier_table;	/* also if compression is off */
};

/*
 * Compressed blocks go first, and then the old policy chooses.  Blocks that it has to
 * set aside go when they settle.
 */
static void shed_blocks(struct rc_cache *cache, struct rc_shard *shard)
	__must_hold(&shard->lock)
{
	while (shard->count > shard->capacity &&
	       (shard->log_frames || shard->evictor.active->count ||
		!list_empty(&shard->unread.nodes))) {
		struct rc_block *block = NULL;

		if (!rc_tier_free_frame(shard, RC_EVICT_ANY, RC_EVICTIONS))
			block = rc_shard_evict(cache, shard);
		if (block) {
			rc_cache_free_block(cache, block);
			rc_count(&cache->counters, RC_EVICTIONS, 1);
		}
		rc_shard_cond_resched(shard);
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
		rc_shard_begin_search(cache, shard);
		retired = rc_evictor_migrate(&shard->evictor, RC_LOCK_BATCH);
		rc_shard_cond_resched(shard);
	}
	WRITE_ONCE(shard->capacity, next->capacity);
	spin_unlock_irq(&shard->lock);
	return retired;
}

static void switch_tables(struct rc_cache *cache, struct rc_shard *shard, struct shard_parts *parts)
{
	mutex_lock(&cache->rehash_lock);
	spin_lock_irq(&shard->lock);
	parts->table = rc_shard_rehash(shard, &shard->index, parts->table, RC_BLOCK_KEY_OFFSET,
				       cache->nr_shards, RC_LOCK_BATCH);
	if (parts->tier_table)
		parts->tier_table = rc_tier_switch_table(shard->tier, parts->tier_table);
	spin_unlock_irq(&shard->lock);
	mutex_unlock(&cache->rehash_lock);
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
		parts[i].table = rc_hash_table_create(share, 0);
		if (!parts[i].table)
			return false;
		if (!cache->shards[i].tier)
			continue;
		parts[i].tier_table = rc_tier_table_create(share);
		if (!parts[i].tier_table)
			return false;
	}
	return true;
}

static void install_parts(struct rc_cache *cache, struct shard_parts *parts,
			  const struct rc_shape *shape)
{
	const struct rc_policy_ops *policy = shape->policy;
	u32 i;

	rc_store_set_limit(&cache->store, shape->capacity);
	WRITE_ONCE(cache->locked_hits, true);
	for (i = 0; i < cache->nr_shards; i++) {
		parts[i].policy = switch_policy(cache, &cache->shards[i], parts[i].policy);
		if (parts[i].table)
			switch_tables(cache, &cache->shards[i], &parts[i]);
	}
	WRITE_ONCE(cache->locked_hits, !!policy->hit);
	rc_aging_set_tick_traffic(&cache->aging, rc_policy_tick_traffic(policy, shape->capacity));

	/* Hits may still be looking at the old ones. */
	if (parts[0].policy)
		synchronize_rcu();
}

static int rebuild_shards(struct rc_cache *cache, const struct rc_shape *shape)
{
	struct shard_parts *parts = kcalloc(cache->nr_shards, sizeof(*parts), GFP_KERNEL);
	bool allocated = parts && alloc_parts(cache, parts, shape);
	u32 i;

	if (allocated)
		install_parts(cache, parts, shape);
	for (i = 0; parts && i < cache->nr_shards; i++) {
		rc_policy_destroy(parts[i].policy);
		kvfree(parts[i].table);
		kvfree(parts[i].tier_table);
	}
	kfree(parts);
	return allocated ? 0 : -ENOMEM;
}

static void record_shape(struct rc_cache *cache, const struct rc_shape *shape)
{
	struct rc_shadows *shadows = rc_estimator_shadows(&cache->estimator);
	unsigned long bytes = shape->capacity * sizeof(struct hlist_head);
	struct rc_shard *shard;

	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard))
		bytes += shape->policy->size(shard->capacity);
	WRITE_ONCE(cache->layout_bytes, bytes + (shadows ? rc_shadows_memory(shadows) : 0));
	WRITE_ONCE(cache->shape.policy, shape->policy);
	WRITE_ONCE(cache->shape.capacity, shape->capacity);
	WRITE_ONCE(cache->shape.automatic, shape->automatic);
	cache->shape.tuning = shape->tuning;
	cache->shape.estimates = shape->estimates;
}

/* With no shadows to ask, "auto" stays as it is. */
static const struct rc_policy_ops *automatic_choice(struct rc_cache *cache)
{
	struct rc_shadows *shadows = rc_estimator_shadows(&cache->estimator);

	if (shadows)
		return rc_shadows_choice(shadows);
	return cache->shape.automatic ? cache->shape.policy : RC_FIRST_CHOICE;
}

static int reshape(struct rc_cache *cache, struct rc_shape shape)
{
	const struct rc_shape *old = &cache->shape;
	bool rescaled = shape.capacity != old->capacity ||
			memcmp(&shape.tuning, &old->tuning, sizeof(shape.tuning));
	bool renew_shadows = rescaled || shape.estimates != old->estimates;
	struct rc_shadows *shadows = NULL;

	lockdep_assert_held(&cache->layout_lock);
	if (shape.automatic)
		shape.policy = automatic_choice(cache);

	if (renew_shadows && shape.estimates) {
		shadows = rc_shadows_create(shape.capacity, shape.policy, &shape.tuning);
		if (!shadows)
			return -ENOMEM;
		if (shape.automatic)
			shadows->chooser.choice = rc_policy_index(shape.policy);
	}
	if ((rescaled || shape.policy != old->policy) && rebuild_shards(cache, &shape)) {
		rc_shadows_destroy(shadows);
		return -ENOMEM;
	}

	if (renew_shadows)
		rc_estimator_replace(&cache->estimator, shadows);
	else if (shape.policy != old->policy)
		rc_estimator_follow(&cache->estimator, shape.policy);
	if (old->automatic && shape.automatic && shape.policy != old->policy)
		rc_count(&cache->counters, RC_POLICY_SWITCHES, 1);
	record_shape(cache, &shape);

	/* The choice may have moved on meanwhile. */
	if (shape.automatic && automatic_choice(cache) != shape.policy)
		queue_work(system_dfl_wq, &cache->estimator.follow_choice);
	return 0;
}

int rc_cache_reshape(struct rc_cache *cache, struct rc_shape shape)
{
	int err;

	mutex_lock(&cache->layout_lock);
	err = reshape(cache, shape);
	mutex_unlock(&cache->layout_lock);
	return err;
}

int rc_cache_resize(struct rc_cache *cache, unsigned long capacity)
{
	struct rc_shape shape;
	int err;

	mutex_lock(&cache->layout_lock);
	shape = cache->shape;
	shape.capacity = capacity;
	err = reshape(cache, shape);
	mutex_unlock(&cache->layout_lock);
	return err;
}

void rc_cache_follow_choice(struct rc_cache *cache)
{
	/* Reclaim must not write to this device, which may be suspended. */
	unsigned int noio = memalloc_noio_save();

	mutex_lock(&cache->layout_lock);
	reshape(cache, cache->shape);
	mutex_unlock(&cache->layout_lock);
	memalloc_noio_restore(noio);
}
