/* SPDX-License-Identifier: GPL-2.0 */
/* What has been learnt about one class of blocks: how soon they are used again. */
#ifndef RC_POLICY_CONTAINERS_HAZARD_H
#define RC_POLICY_CONTAINERS_HAZARD_H

#include "../kernel.h"

/* Ages are in epochs.  A cache sees about as many uses as it has blocks in this many. */
#define RC_EPOCHS_PER_CAPACITY	64
#define RC_AGE_BUCKETS		20

struct rc_hazard {
	u64 reuses[RC_AGE_BUCKETS];	/* blocks that were used again at that age */
	u64 exposure[RC_AGE_BUCKETS];	/* blocks that were seen still waiting at that age */
	/* Hits to expect for an epoch in the cache, times 2^32. */
	u32 hit_density[RC_AGE_BUCKETS];
	u32 updated_at;			/* the epoch */
	bool changed;			/* since then */
};

/* The counts are in fixed point, so that small ones can decay. */
#define RC_HAZARD_ONE 1024

/* Four epochs each at first, then two buckets for each doubling. */
static inline u32 rc_age_bucket(u32 age)
{
	u32 steps = age / 4, order;

	if (steps < 2)
		return steps;
	order = ilog2(steps);
	return min_t(u32, 2 * order + (steps >> (order - 1) & 1), RC_AGE_BUCKETS - 1);
}

static inline void rc_hazard_note_reuse(struct rc_hazard *hazard, u32 age)
{
	hazard->reuses[rc_age_bucket(age)] += RC_HAZARD_ONE;
	hazard->changed = true;
}

/* Call for one entry of the score table, drawn evenly from all, at each use of any block. */
static inline void rc_hazard_note_exposure(struct rc_hazard *hazard, u32 age)
{
	hazard->exposure[rc_age_bucket(age)] += RC_HAZARD_ONE;
	hazard->changed = true;
}

/* Bring the hit density of @class up to date.  Takes a few thousand instructions. */
void rc_hazard_update(struct rc_hazard *hazard, u32 class, u32 capacity, u32 epoch);

#endif
