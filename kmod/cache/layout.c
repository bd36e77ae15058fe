// SPDX-License-Identifier: GPL-2.0
/*
 * Changing the policy under load.  All new instances are allocated before the
 * first shard is touched, so a change either happens whole or not at all.
 */
#include <linux/slab.h>

#include "cache.h"

static void switch_policy(struct rc_shard *shard, struct rc_policy *next)
{
	struct rc_policy *retired = NULL;

	spin_lock_irq(&shard->lock);
	rc_evictor_switch(&shard->evictor, next);
	while (shard->evictor.retiring) {
		retired = rc_evictor_migrate(&shard->evictor, RC_LOCK_BATCH);
		spin_unlock_irq(&shard->lock);
		cond_resched();
		spin_lock_irq(&shard->lock);
	}
	spin_unlock_irq(&shard->lock);
	rc_policy_destroy(retired);
}

int rc_cache_set_policy(struct rc_cache *cache, const struct rc_policy_ops *policy)
{
	struct rc_policy **next;
	unsigned long bytes = 0;
	int err = -ENOMEM;
	u32 i;

	next = kcalloc(cache->nr_shards, sizeof(*next), GFP_KERNEL);
	if (!next)
		return -ENOMEM;

	mutex_lock(&cache->layout_lock);
	for (i = 0; i < cache->nr_shards; i++) {
		u32 capacity = cache->shards[i].capacity;

		next[i] = rc_policy_create(policy, capacity);
		if (!next[i])
			goto out;
		bytes += policy->size(capacity) + capacity * sizeof(struct hlist_head);
	}

	WRITE_ONCE(cache->locked_hits, true);
	for (i = 0; i < cache->nr_shards; i++) {
		switch_policy(&cache->shards[i], next[i]);
		next[i] = NULL;
	}
	WRITE_ONCE(cache->locked_hits, !!policy->hit);
	WRITE_ONCE(cache->layout_bytes, bytes);
	cache->policy = policy;
	rc_aging_set_tick_traffic(&cache->aging, rc_policy_tick_traffic(policy, cache->capacity));
	err = 0;
out:
	mutex_unlock(&cache->layout_lock);
	for (i = 0; i < cache->nr_shards; i++)
		rc_policy_destroy(next[i]);
	kfree(next);
	return err;
}
