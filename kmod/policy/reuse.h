/* SPDX-License-Identifier: GPL-2.0 */
/* What has been learnt about one class of blocks: how soon they are used again. */
#ifndef RC_POLICY_REUSE_H
#define RC_POLICY_REUSE_H

#include "kernel.h"

/* Ages are in epochs.  A cache sees about as many uses as it has blocks in this many. */
#define RC_EPOCHS_PER_TURN	64
#define RC_AGE_BUCKETS		20

struct rc_reuse {
	u64 returns[RC_AGE_BUCKETS];	/* blocks that were used again at that age */
	u64 sightings[RC_AGE_BUCKETS];	/* blocks that were seen still waiting at that age */
	u32 worth[RC_AGE_BUCKETS];	/* hits to expect for an epoch in the cache, times 2^32 */
	u32 learnt_at;			/* the epoch */
	bool has_news;			/* since then */
};

/* The counts are in fixed point, so that small ones can decay. */
#define RC_REUSE_ONE 1024

/* Four epochs each at first, then two buckets for each doubling. */
static inline u32 rc_age_bucket(u32 age)
{
	u32 steps = age / 4, order;

	if (steps < 2)
		return steps;
	order = ilog2(steps);
	return min_t(u32, 2 * order + (steps >> (order - 1) & 1), RC_AGE_BUCKETS - 1);
}

static inline void rc_reuse_note_return(struct rc_reuse *reuse, u32 age)
{
	reuse->returns[rc_age_bucket(age)] += RC_REUSE_ONE;
	reuse->has_news = true;
}

/* Call for one memory, drawn evenly from all, at each use of any block. */
static inline void rc_reuse_note_sighting(struct rc_reuse *reuse, u32 age)
{
	reuse->sightings[rc_age_bucket(age)] += RC_REUSE_ONE;
	reuse->has_news = true;
}

void rc_reuse_learn(struct rc_reuse *reuse, u32 class, u32 capacity, u32 epoch);

#endif
