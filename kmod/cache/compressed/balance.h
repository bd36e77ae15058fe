/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How much of a shard is compressed.
 *
 * No caller waits for the compressor.  Once a shard has had to evict, the worker
 * keeps some headroom in it, by compressing the policy's victims until the count is
 * down to the target.  A request that finds no room evicts, as it would without a tier.
 * The worker then compresses on, to have room for that backlog when it is read again.
 *
 * So misses make the tier grow, until a sixteenth of the shard is left plain.
 *
 * A miss that finds its ghost shows that more room would have helped, and earns credit.
 * It takes credit to push blocks that are in use out of the plain half of the shard,
 * as long as blocks on probation can go instead.  A scan earns none.
 *
 * Hits make the tier shrink.  A block that is hit becomes plain if there is room to
 * spare, and repeated hits give the worker a budget to make such room by evicting
 * idle blocks.  A block is idle when it has gone unused for the mean reuse distance
 * times the idle factor.  One miss costs as much as hundreds of decompressions, so one
 * that finds a ghost cancels the budget, and raises the factor if that block was idle.
 *
 * The clock counts the tier's hits and the blocks that join it.
 *
 * balance.c has what requests do, and worker.c the rest.  The shard's lock is held.
 */
#ifndef RC_CACHE_COMPRESSED_BALANCE_H
#define RC_CACHE_COMPRESSED_BALANCE_H

#include "tier.h"

#define RC_HEADROOM_SHARE	32
#define RC_MAX_HEADROOM		512U
#define RC_MIN_IDLE_FACTOR		2U
#define RC_DISTANCE_SHIFT	5	/* reuse_distance is a moving sum of 32 */

static inline u32 rc_headroom(struct rc_shard *shard)
{
	return clamp(shard->capacity / RC_HEADROOM_SHARE, 1U, RC_MAX_HEADROOM);
}

static inline u32 rc_room(struct rc_shard *shard)
{
	return shard->capacity - min(shard->count, shard->capacity);
}

static inline void rc_tier_count_eviction(struct rc_tier *tier, u64 key, u32 last_use,
					  bool was_idle)
{
	rc_tier_ghost_add(&tier->ghosts, key, last_use, was_idle);
	rc_count(&rc_tier_cache(tier)->counters, RC_EVICTIONS, 1);
}

static inline u64 rc_tier_mean_distance(struct rc_tier *tier)
{
	return tier->reuse_distance >> RC_DISTANCE_SHIFT;
}

/* After a scan all blocks are old, and the mean takes some hits to show that. */
static inline u64 rc_tier_idle_time(struct rc_tier *tier)
{
	return (RC_MIN_IDLE_FACTOR + tier->idle_factor) *
	       max_t(u64, rc_tier_mean_distance(tier), tier->last_distance);
}

#endif
