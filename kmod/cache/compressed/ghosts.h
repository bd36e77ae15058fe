/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What is remembered of an evicted block: a hash of its key, and when it was last used.
 * A ghost lasts until another takes its place, and one in 32,768 keys finds a false one.
 */
#ifndef RC_CACHE_COMPRESSED_GHOSTS_H
#define RC_CACHE_COMPRESSED_GHOSTS_H

#include <linux/hash.h>
#include <linux/log2.h>

#include "../../policy/sharding.h"

struct rc_tier_ghost {
	u16 tag:15;		/* 0 in an empty place */
	u16 was_idle:1;		/* evicted only to let another block become plain */
	u16 last_use;		/* the clock, shifted right */
};

struct rc_tier_ghosts {
	struct rc_tier_ghost *places;
	u32 count;
};

/* The times then wrap after 256 ticks for each place, or more. */
static inline unsigned int rc_tier_ghosts_time_shift(const struct rc_tier_ghosts *ghosts)
{
	return clamp(ilog2(ghosts->count), 7, 7 + 16) - 7;
}

static inline struct rc_tier_ghost *rc_tier_ghost_place(const struct rc_tier_ghosts *ghosts,
							u64 key, u16 *tag)
{
	/* The hash of the index spreads a run of keys so evenly that they never collide. */
	u64 hash = (key ^ key * GOLDEN_RATIO_64 >> 29) * GOLDEN_RATIO_64;

	*tag = (u16)(hash >> 16) / 2 ?: 1;
	return &ghosts->places[rc_scale_hash(hash >> 32, ghosts->count)];
}

static inline void rc_tier_ghost_add(struct rc_tier_ghosts *ghosts, u64 key, u32 last_use,
				     bool was_idle)
{
	u16 tag;
	struct rc_tier_ghost *ghost = rc_tier_ghost_place(ghosts, key, &tag);

	*ghost = (struct rc_tier_ghost) {
		tag, was_idle, last_use >> rc_tier_ghosts_time_shift(ghosts)
	};
}

/* NULL if @key has none. */
static inline struct rc_tier_ghost *rc_tier_ghost_find(const struct rc_tier_ghosts *ghosts, u64 key)
{
	u16 tag;
	struct rc_tier_ghost *ghost = rc_tier_ghost_place(ghosts, key, &tag);

	return ghost->tag == tag ? ghost : NULL;
}

/* The ticks from its last use to @now, rounded up. */
static inline u64 rc_tier_ghost_age(const struct rc_tier_ghosts *ghosts,
				    const struct rc_tier_ghost *ghost, u32 now)
{
	unsigned int shift = rc_tier_ghosts_time_shift(ghosts);

	return ((u16)((now >> shift) - ghost->last_use) + 1ULL) << shift;
}

#endif
