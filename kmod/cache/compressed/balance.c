// SPDX-License-Identifier: GPL-2.0
/* What misses and hits tell the tier, and when they wake its worker.  See balance.h. */
#include "balance.h"

#define RC_CREDIT_PER_GHOST	2
#define RC_MAX_IDLE_FACTOR		16U
#define RC_WAKING_BUDGET	128U

static void note_miss(struct rc_tier *tier, u64 key)
{
	struct rc_tier_ghost *ghost = rc_tier_ghost_find(&tier->ghosts, key);

	if (!ghost)
		return;

	/* The misses of one reuse distance all come of the same misjudgement. */
	if (ghost->was_idle && (!tier->idle_factor || tier->clock - tier->idle_factor_since >
							      rc_tier_mean_distance(tier))) {
		tier->idle_factor =
			min(2 * tier->idle_factor + 1, RC_MAX_IDLE_FACTOR - RC_MIN_IDLE_FACTOR);
		tier->idle_factor_since = tier->clock;
	}
	tier->idle_budget = 0;
	tier->ghost_credit =
		min(tier->ghost_credit + RC_CREDIT_PER_GHOST, 4 * rc_headroom(tier->shard));
}

/* The worker has not kept up, or has not yet been needed. */
static void evict_for_admission(struct rc_tier *tier)
{
	struct rc_cache *cache = rc_tier_cache(tier);
	struct rc_block *victim = rc_shard_evict(cache, tier->shard);

	if (victim) {
		rc_tier_count_eviction(tier, victim->node.key, tier->clock, false);
		rc_store_put(&cache->store, victim);
	} else {
		rc_tier_free_frame(tier->shard, RC_EVICT_ANY, RC_EVICTIONS);
	}
}

static void keep_headroom(struct rc_tier *tier)
{
	struct rc_shard *shard = tier->shard;
	u32 wanted = rc_headroom(shard), full = shard->capacity;

	/* Under memory pressure a shard is full below its capacity. */
	if (!rc_room(shard) || !rc_store_free_frames(&rc_tier_cache(tier)->store)) {
		full = shard->count;
		evict_for_admission(tier);
		tier->backlog = min(tier->backlog + 1, shard->capacity);
	} else if (!shard->nr_compressed || rc_room(shard) > wanted - wanted / 4) {
		return;
	}

	if (!tier->to_skip || tier->ghost_credit || tier->logs[RC_PROBATION].nr_frames) {
		tier->target_count = min(tier->target_count, full - min(full, wanted));
		rc_tier_wake_worker(tier);
	}
}

bool rc_tier_begin_admission(struct rc_cursor *cursor, enum rc_reason reason)
{
	struct rc_shard *shard = cursor->shard;
	struct rc_entry *entry = rc_tier_find(cursor);
	struct rc_tier *tier = shard->tier;

	lockdep_assert_held(&shard->lock);
	if (reason == RC_PROMOTION ? !rc_store_free_frames(&cursor->cache->store) :
				     entry && reason != RC_TO_WRITE)
		return false;

	if (reason < RC_READ_AHEAD)
		rc_evictor_miss(&shard->evictor, cursor->key);
	if (entry && reason == RC_TO_WRITE)
		rc_tier_remove(tier, entry);
	if (reason == RC_PROMOTION || (tier->to_skip && --tier->to_skip && !shard->log_frames))
		return true;

	if (!entry && reason != RC_PREFETCH)
		note_miss(tier, cursor->key);
	keep_headroom(tier);
	return true;
}

/* Returns true if the block should become plain again. */
static bool note_hit(struct rc_tier *tier, struct rc_entry *entry)
{
	struct rc_shard *shard = tier->shard;
	bool all_would_fit = shard->nr_compressed <= rc_room(shard) + shard->log_frames;

	tier->clock++;
	tier->last_distance = tier->clock - entry->last_use;
	tier->reuse_distance += tier->last_distance - rc_tier_mean_distance(tier);
	if (tier->idle_factor && tier->clock - tier->idle_factor_since > rc_tier_idle_time(tier)) {
		tier->idle_factor--;
		tier->idle_factor_since = tier->clock;
	}

	if ((entry->hits || entry->log == RC_MAIN) && rc_room(shard) < 2 * rc_headroom(shard)) {
		tier->idle_budget = min(tier->idle_budget + 1, shard->capacity);
		if (tier->idle_budget >= min(RC_WAKING_BUDGET, rc_headroom(shard)))
			rc_tier_wake_worker(tier);
	}
	if (entry->log == RC_MAIN && tier->probation_bonus)
		tier->probation_bonus--;
	entry->last_use = tier->clock;
	entry->generation = rc_aging_generation(&rc_tier_cache(tier)->aging);
	entry->hits += entry->hits < RC_ENTRY_MAX_HITS;
	return !tier->walking && !rc_store_failed_lately(&rc_tier_cache(tier)->store) &&
	       rc_room(shard) > (all_would_fit ? 0 : rc_headroom(shard));
}

bool rc_cursor_load_compressed(struct rc_cursor *cursor, struct rc_decoding *decoding)
{
	struct rc_tier *tier = cursor->shard->tier;
	struct rc_entry *entry;

	lockdep_assert_held(&decoding->decoder->lock);
	/* The setting may have changed, and the algorithm with it. */
	if (!tier || tier->compression != decoding->compression)
		return false;
	entry = rc_tier_find(cursor);
	if (!entry)
		return false;

	rc_entry_load(entry, decoding->decoder);
	decoding->stamp = entry->stamp;
	decoding->promote = note_hit(tier, entry);
	return true;
}
