// SPDX-License-Identifier: GPL-2.0
/* The shadows of a live cache. */
#include "lookup.h"

#define RC_SAMPLES_PER_UPKEEP (RC_SAMPLES_PER_PERIOD / 8)

static struct rc_cache *cache_of(struct rc_estimator *estimator)
{
	return container_of(estimator, struct rc_cache, estimator);
}

struct rc_shadows *rc_estimator_shadows(struct rc_estimator *estimator)
{
	return rcu_dereference_protected(estimator->shadows,
					 lockdep_is_held(&estimator->lock) ||
					 lockdep_is_held(&cache_of(estimator)->layout_lock));
}

void rc_estimator_init(struct rc_estimator *estimator, work_func_t follow_choice)
{
	spin_lock_init(&estimator->lock);
	INIT_WORK(&estimator->follow_choice, follow_choice);
}

void rc_estimator_exit(struct rc_estimator *estimator)
{
	cancel_work_sync(&estimator->follow_choice);
	rc_shadows_destroy(rcu_access_pointer(estimator->shadows));
}

static struct rc_reads reads_now(struct rc_estimator *estimator)
{
	struct rc_counters *counters = &cache_of(estimator)->counters;

	return (struct rc_reads) {
		.hits = rc_counters_total(counters, RC_READ_HITS),
		.misses = rc_counters_total(counters, RC_READ_MISSES),
		.bypassed = rc_counters_total(counters, RC_READ_BYPASSED),
	};
}

/* Start counting anew for the estimates from @first on, and for all recent ones. */
static void restart(struct rc_estimator *estimator, u32 first)
{
	struct rc_shadows *shadows = rc_estimator_shadows(estimator);
	struct rc_reads now = reads_now(estimator);

	lockdep_assert_held(&estimator->lock);
	if (!shadows)
		return;

	rc_shadows_reset(shadows, first);
	rc_recent_restart(&estimator->recent, shadows, &now);
	estimator->until_upkeep = 1;
	estimator->reads_at_switch = now.hits + now.misses;
	if (!first)
		estimator->reads_at_reset = estimator->reads_at_switch;
}

void rc_estimator_replace(struct rc_estimator *estimator, struct rc_shadows *shadows)
{
	struct rc_shadows *old = rc_estimator_shadows(estimator);

	lockdep_assert_held(&cache_of(estimator)->layout_lock);
	spin_lock(&estimator->lock);
	rcu_assign_pointer(estimator->shadows, shadows);
	WRITE_ONCE(estimator->slice, shadows ? shadows->slice : 0);
	WRITE_ONCE(estimator->no_reuse, false);
	restart(estimator, 0);
	spin_unlock(&estimator->lock);

	if (old) {
		synchronize_rcu();
		rc_shadows_destroy(old);
	}
}

void rc_estimator_follow(struct rc_estimator *estimator, const struct rc_policy_ops *in_force)
{
	lockdep_assert_held(&cache_of(estimator)->layout_lock);
	if (!rc_estimator_shadows(estimator))
		return;

	spin_lock(&estimator->lock);
	estimator->paused = true;
	spin_unlock(&estimator->lock);

	rc_shadows_follow(rc_estimator_shadows(estimator), in_force);

	/* What the sizes have counted so far is the previous policy's. */
	spin_lock(&estimator->lock);
	restart(estimator, RC_ESTIMATE_OF_SIZE(0));
	estimator->paused = false;
	spin_unlock(&estimator->lock);
}

/* Such a read would have been spared the wait under any policy.  Under RCU. */
static bool was_read_ahead(struct rc_cache *cache, u64 key)
{
	struct rc_shard *shard;
	struct rc_block *block = rc_cache_peek(cache, key, &shard);

	/* A wrong answer only miscounts one sample. */
	return block && data_race(block->flags) & RC_UNREAD;
}

/* What need not be done for every sample.  There are shadows. */
static noinline void upkeep(struct rc_estimator *estimator)
{
	struct rc_shadows *shadows = rc_estimator_shadows(estimator);
	struct rc_reads now = reads_now(estimator);

	lockdep_assert_held(&estimator->lock);
	shadows->aging = READ_ONCE(cache_of(estimator)->aging.interval);
	rc_recent_advance(&estimator->recent, shadows, &now);
	estimator->until_upkeep = RC_SAMPLES_PER_UPKEEP;
}

/* Every miss reads the word, so it is written only to change it. */
static void publish_reuse(struct rc_estimator *estimator, const struct rc_shadows *shadows)
{
	lockdep_assert_held(&estimator->lock);
	if (estimator->no_reuse != rc_shadows_see_no_reuse(shadows))
		WRITE_ONCE(estimator->no_reuse, !estimator->no_reuse);
}

void rc_estimator_note_reuse(struct rc_estimator *estimator)
{
	struct rc_shadows *shadows;

	spin_lock(&estimator->lock);
	shadows = rc_estimator_shadows(estimator);
	if (shadows) {
		rc_shadows_doubt_no_reuse(shadows);
		publish_reuse(estimator, shadows);
	}
	spin_unlock(&estimator->lock);
}

static void feed(struct rc_estimator *estimator, u64 key, bool is_read)
{
	struct rc_cache *cache = cache_of(estimator);
	bool counts = is_read && !was_read_ahead(cache, key);
	struct rc_shadows *shadows;

	spin_lock(&estimator->lock);
	shadows = rc_estimator_shadows(estimator);
	if (shadows && !estimator->paused) {
		if (unlikely(!--estimator->until_upkeep))
			upkeep(estimator);
		if (rc_shadows_access(shadows, key, counts) && READ_ONCE(cache->shape.automatic))
			queue_work(system_dfl_wq, &estimator->follow_choice);
		if (is_read) {
			rc_shadows_judge_reuse(shadows);
			publish_reuse(estimator, shadows);
		}
	}
	spin_unlock(&estimator->lock);
}

void rc_estimator_sample(struct rc_estimator *estimator, u64 key, bool is_read)
{
	struct rc_shadows *shadows;

	lockdep_assert(in_task());
	rcu_read_lock();
	shadows = rcu_dereference(estimator->shadows);
	if (shadows && !rc_shadows_ignore(shadows, key))
		feed(estimator, key, is_read);
	rcu_read_unlock();
}

void rc_estimator_reset(struct rc_estimator *estimator)
{
	spin_lock(&estimator->lock);
	restart(estimator, 0);
	spin_unlock(&estimator->lock);
}

int rc_estimator_read(struct rc_estimator *estimator, u32 which)
{
	int estimate = -ENODEV;
	u64 reads;

	spin_lock(&estimator->lock);
	reads = rc_counters_reads(&cache_of(estimator)->counters) -
		(which < RC_ESTIMATE_OF_SIZE(0) ? estimator->reads_at_reset :
						  estimator->reads_at_switch);
	if (rc_estimator_shadows(estimator))
		estimate = rc_shadows_estimate(rc_estimator_shadows(estimator), which, reads);
	spin_unlock(&estimator->lock);
	return estimate;
}

/*
 * Reads of a few hot blocks may bring no sample, and so no upkeep.  Returns the
 * shadows, if there are any.
 */
static struct rc_shadows *catch_up(struct rc_estimator *estimator, struct rc_reads *now)
{
	struct rc_shadows *shadows = rc_estimator_shadows(estimator);

	lockdep_assert_held(&estimator->lock);
	*now = reads_now(estimator);
	if (shadows)
		rc_recent_advance(&estimator->recent, shadows, now);
	return shadows;
}

int rc_estimator_read_recent(struct rc_estimator *estimator, u32 which)
{
	struct rc_shadows *shadows;
	struct rc_reads now;
	int estimate;

	spin_lock(&estimator->lock);
	shadows = catch_up(estimator, &now);
	estimate = shadows ? rc_recent_estimate(&estimator->recent, shadows, which, &now) : -ENODEV;
	spin_unlock(&estimator->lock);
	return estimate;
}

int rc_estimator_recent_hit_ratio(struct rc_estimator *estimator)
{
	struct rc_reads now;
	int ratio;

	spin_lock(&estimator->lock);
	ratio = catch_up(estimator, &now) ? rc_recent_hit_ratio(&estimator->recent, &now) : -ENODEV;
	spin_unlock(&estimator->lock);
	return ratio;
}
