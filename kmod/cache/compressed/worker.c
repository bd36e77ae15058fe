// SPDX-License-Identifier: GPL-2.0
/*
 * The worker, which compresses, evicts and compacts as balance.h describes.
 *
 * In a shard that is mostly compressed, the policy orders too few blocks to matter.  So
 * the tier has a rule of its own, after S3-FIFO.  New blocks pass through the probation
 * log, which keeps an eighth of the tier.  One that is hit there moves to the main log,
 * where each hit buys another round.  A block that finds its ghost joins the main log
 * too, but only if it came back sooner than the tail of that log has gone unused.  So a
 * loop that does not fit keeps a part of itself, and yet a new working set replaces an
 * old one.  Each such block also adds to the share of probation, and each hit in the
 * main log takes that back, so blocks that are used just twice cannot fill the tier.
 *
 * After several failures to compress, the worker skips a growing number of admissions.
 */
#include "balance.h"

#define RC_PLAIN_SHARE		16
#define RC_PROBATION_SHARE	8
#define RC_HITS_PER_ROTATION	8
#define RC_STEPS_PER_TURN	32

/* For each block of capacity.  Only same-filled blocks reach it; it bounds the hash chains. */
#define RC_MAX_ENTRIES		32ULL

#define RC_TOLERATED_FAILURES	8U
#define RC_MAX_FAILURES		(RC_TOLERATED_FAILURES + 48)

static bool is_incompressible(struct rc_tier *tier)
{
	return tier->failures > RC_TOLERATED_FAILURES;
}

static void note_encoding(struct rc_tier *tier, enum rc_encoding encoding)
{
	u32 excess;

	tier->failures = encoding == RC_RAW ? min(tier->failures + 1, RC_MAX_FAILURES) :
					      tier->failures / 2;
	excess = tier->failures - min(tier->failures, RC_TOLERATED_FAILURES);
	tier->to_skip = excess * excess;
}

/* Move the tail of @log to a head, of the main log if it was hit. */
static void rotate(struct rc_tier *tier, struct rc_entry_log *log, bool spend_hit)
{
	struct rc_codec *buffer = &tier->compression->encoder;
	struct rc_entry *tail = rc_entry_log_tail(log), header = *tail;

	if (header.hits && header.log == RC_PROBATION) {
		header.hits = 0;
		header.log = RC_MAIN;
	} else if (header.hits && spend_hit) {
		header.hits--;
	}
	rc_entry_load(tail, buffer);
	rc_region_hold(&rc_tier_cache(tier)->regions, header.key);
	rc_tier_pop(tier, log);
	if (!rc_tier_add(tier, &header, buffer, NULL))
		rc_tier_count_eviction(tier, header.key, header.last_use, false);
	rc_region_release(&rc_tier_cache(tier)->regions, header.key);
}

/* Each of these steps returns false if it has nothing to do. */
static bool compact(struct rc_tier *tier)
{
	struct rc_entry_log *log;

	for (log = tier->logs; log < tier->logs + RC_NR_LOGS; log++) {
		if (log->garbage > log->bytes / RC_GARBAGE_SHARE) {
			rotate(tier, log, false);
			return true;
		}
	}
	return false;
}

static bool was_reused(struct rc_cache *cache, struct rc_block *block)
{
	return block->node.promoted || rc_gate_was_entered(block) ||
	       rc_node_hits(&block->node, rc_aging_generation(&cache->aging));
}

/* Each tick moves the reference bits down by one. */
static u32 generation_of_last_use(struct rc_cache *cache, struct rc_block *block)
{
	u32 now = rc_aging_generation(&cache->aging);

	return now - (RC_REF_BITS - fls(rc_node_ref_bits(&block->node, now)));
}

/* Three quarters of the tier, which may have shrunk since the bonus was earned. */
static u32 max_probation_bonus(struct rc_tier *tier)
{
	return tier->shard->log_frames / 2 * 3;
}

/* The frames that probation has beyond its share. */
static u32 probation_excess(struct rc_tier *tier)
{
	u32 frames = tier->logs[RC_PROBATION].nr_frames;

	return frames - min(frames, tier->shard->log_frames / RC_PROBATION_SHARE +
				    min(tier->probation_bonus, max_probation_bonus(tier)) / 2);
}

/* NULL if none should be.  Spends credit, if the victim takes that. */
static struct rc_block *victim_to_compress(struct rc_tier *tier)
{
	struct rc_cache *cache = rc_tier_cache(tier);
	struct rc_shard *shard = tier->shard;
	u32 plain = shard->evictor.active->count;
	struct rc_block *victim;

	if (tier->to_skip || plain <= shard->count / RC_PLAIN_SHARE ||
	    shard->nr_compressed >= shard->capacity * RC_MAX_ENTRIES)
		return NULL;

	victim = rc_shard_next_victim(cache, shard);
	if (plain > shard->count / 2 || !probation_excess(tier) || !was_reused(cache, victim) ||
	    !rc_node_ref_bits(&victim->node, rc_aging_generation(&cache->aging)))
		return victim;
	if (!tier->ghost_credit)
		return NULL;
	tier->ghost_credit--;
	return victim;
}

/* For @block, which has been set aside.  May use the encoder's buffer. */
static enum rc_entry_log_id choose_log(struct rc_tier *tier, struct rc_block *block)
{
	struct rc_entry *rival = rc_entry_log_tail(&tier->logs[RC_MAIN]);
	struct rc_tier_ghosts *ghosts = &tier->ghosts;
	struct rc_tier_ghost *ghost = rc_tier_ghost_find(ghosts, block->node.key);

	if (was_reused(rc_tier_cache(tier), block))
		return RC_MAIN;
	if (!ghost)
		return RC_PROBATION;
	if (rival &&
	    rc_tier_ghost_age(ghosts, ghost, tier->clock) <= tier->clock - rival->last_use) {
		tier->probation_bonus = min(tier->probation_bonus + 1, max_probation_bonus(tier));
		return RC_MAIN;
	}
	if (!rival || probation_excess(tier) > rc_headroom(tier->shard))
		return RC_MAIN;

	/* A busy block that stayed at the tail would shield the idle ones behind it. */
	if (rival->hits)
		rotate(tier, &tier->logs[RC_MAIN], true);
	return RC_PROBATION;
}

/*
 * The victim stays in the index, set aside, while a copy of it is compressed.
 * Whoever changes, moves or reads it meanwhile settles it, which hands it back to the
 * policy as soon as it is idle and clean.  So no other block is found in this state.
 */
static bool is_untouched(struct rc_block *block)
{
	return block && !block->node.owner && !(block->flags & RC_UNREAD) &&
	       !rc_block_busy(block) && !block->dirty;
}

static bool compress_victim(struct rc_tier *tier)
{
	struct rc_codec *codec = &tier->compression->encoder;
	struct rc_cache *cache = rc_tier_cache(tier);
	struct rc_cursor cursor = { .cache = cache, .shard = tier->shard };
	struct rc_block *block = victim_to_compress(tier);
	struct rc_entry header;
	bool worth_keeping;

	if (!block)
		return false;

	/* Data that was read ahead in vain is not kept. */
	worth_keeping = !(block->flags & RC_UNREAD) && block->valid == RC_WHOLE_BLOCK &&
			!rc_cache_expired(cache, block);
	if (!rc_shard_set_aside(tier->shard, block))
		return true;

	header = (struct rc_entry) {
		.key = block->node.key,
		.stamp = rc_block_stamp(block),
		.last_use = ++tier->clock,
		.generation = generation_of_last_use(cache, block),
	};
	if (worth_keeping) {
		header.log = choose_log(tier, block);
		copy_page(codec->plain, rc_frame_data(block));
		spin_unlock_irq(&tier->shard->lock);
		rc_encode(codec);
		spin_lock_irq(&tier->shard->lock);

		note_encoding(tier, codec->encoding);
		worth_keeping = codec->encoding != RC_RAW || !is_incompressible(tier);
		block = rc_index_find(&tier->shard->index, header.key,
				      rc_place_of(header.key, cache->nr_shards).hash);
		if (!is_untouched(block))
			return true;
	}

	cursor.block = block;
	rc_region_hold(&cache->regions, header.key);
	rc_cursor_remove(&cursor);
	if (!worth_keeping)
		rc_cache_free_block(cache, block);
	if (!worth_keeping || !rc_tier_add(tier, &header, codec, block))
		rc_tier_count_eviction(tier, header.key, header.last_use, false);
	rc_region_release(&cache->regions, header.key);
	return true;
}

/* NULL if a plain block had better go.  Data that does not compress needs credit to get room. */
static struct rc_entry_log *log_to_evict_from(struct rc_tier *tier)
{
	struct rc_entry_log *probation = &tier->logs[RC_PROBATION], *main = &tier->logs[RC_MAIN];

	if (main->nr_frames && tier->to_skip && tier->ghost_credit) {
		tier->ghost_credit--;
		return main;
	}
	if (main->nr_frames && !tier->to_skip && !probation_excess(tier))
		return main;
	return probation->nr_frames ? probation : NULL;
}

static void evict_tail(struct rc_tier *tier, struct rc_entry_log *log, bool is_idle)
{
	struct rc_entry *tail = rc_entry_log_tail(log);

	rc_tier_count_eviction(tier, tail->key, tail->last_use, is_idle);
	rc_tier_pop(tier, log);
}

static bool evict_oldest(struct rc_tier *tier)
{
	struct rc_entry_log *log = log_to_evict_from(tier);

	if (!log)
		return false;

	if (rc_entry_log_tail(log)->hits)
		rotate(tier, log, true);
	else
		evict_tail(tier, log, false);
	return true;
}

/*
 * The mean reuse distance is about the number of blocks that are in use.  If there are
 * hardly more than that, looking for idle ones is unlikely to pay.
 */
static u32 rotation_cost(struct rc_tier *tier)
{
	u64 in_use = rc_tier_mean_distance(tier);

	return tier->shard->nr_compressed > in_use + in_use / 4 ? 1 : RC_HITS_PER_ROTATION;
}

static bool evict_idle(struct rc_tier *tier)
{
	struct rc_entry *oldest = rc_entry_log_tail(&tier->logs[RC_PROBATION]);
	struct rc_entry *other = rc_entry_log_tail(&tier->logs[RC_MAIN]);

	if (!oldest || (other && (s32)(other->last_use - oldest->last_use) < 0))
		oldest = other;
	if (!oldest || rc_room(tier->shard) >= 2 * rc_headroom(tier->shard) + tier->idle_budget / 2)
		tier->idle_budget = 0;
	if (!tier->idle_budget)
		return false;

	if (tier->clock - oldest->last_use > rc_tier_idle_time(tier)) {
		evict_tail(tier, &tier->logs[oldest->log], true);
	} else {
		tier->idle_budget -= min(tier->idle_budget, rotation_cost(tier));
		rotate(tier, &tier->logs[oldest->log], false);
	}
	return true;
}

static bool step(struct rc_tier *tier)
{
	struct rc_shard *shard = tier->shard;
	bool needs_room = shard->count > tier->target_count;

	lockdep_assert_held(&shard->lock);
	/* First, so that the other steps find none at a tail. */
	if (rc_tier_pop_garbage(tier))
		return true;

	/* Compaction costs no hits, but may copy many entries before it frees a frame. */
	if (needs_room && rc_room(shard) < rc_headroom(shard) / 4 && compress_victim(tier))
		return true;
	if (compact(tier) || (needs_room && (compress_victim(tier) || evict_oldest(tier))))
		return true;
	tier->target_count = U32_MAX;
	if (rc_room(shard) < tier->backlog && compress_victim(tier))
		return true;
	tier->backlog = 0;
	return evict_idle(tier);
}

/* Returns true if there is more to do. */
static bool take_turn(struct rc_tier *tier)
{
	unsigned int steps;
	bool more = true;

	for (steps = 0; more && steps < RC_STEPS_PER_TURN; steps++) {
		spin_lock_irq(&tier->shard->lock);
		more = step(tier);
		spin_unlock_irq(&tier->shard->lock);
	}
	return more;
}

void rc_compression_work(struct work_struct *work)
{
	struct rc_compression *compression = container_of(work, struct rc_compression, work);
	u32 nr_shards = compression->cache->nr_shards, index;
	bool again = true;

	while (again && !READ_ONCE(compression->stopping)) {
		again = false;
		for (index = 0; index < nr_shards; index++) {
			if (!test_bit(index, compression->pending))
				continue;
			clear_bit(index, compression->pending);
			if (take_turn(&compression->tiers[index])) {
				set_bit(index, compression->pending);
				again = true;
			}
			cond_resched();
		}
	}
}
