/* SPDX-License-Identifier: GPL-2.0 */
/* Planning for one request: what the sources of proposals share.  Private to prefetch/. */
#ifndef RC_PREFETCH_PLAN_H
#define RC_PREFETCH_PLAN_H

#include "../policy/sharding.h"
#include "prefetcher.h"

/* The requests before this one in its lane that are looked at. */
#define RC_CONTEXT		8
#define RC_MAX_MATCHES		4
/* In blocks. */
#define RC_LONGEST_PROPOSAL	64
#define RC_NEAR			64

struct rc_plan {
	struct rc_prefetcher *prefetcher;
	struct rc_prefetch_request *request;
	u64 first;
	u32 length;
	u32 outcomes;		/* its lane's */
	u32 by_chance;		/* that any block is read, and so one that is displaced */
	u32 least_chance;	/* at which a request of its own can pay */
	u32 seed;
	u32 nr_recent, nr_matches;
	struct rc_past_read recent[RC_CONTEXT];	/* newest first */
	u32 matches[RC_MAX_MATCHES];	/* the positions of requests that began where it does */
};

bool rc_plan_is_absent(const struct rc_plan *plan, u64 block);

/* Add @extent to the plan, if it pays.  Returns false if not. */
bool rc_plan_propose(struct rc_plan *plan, struct rc_extent extent,
		     const struct rc_features *features);

/* Start a trial of one of the blocks of @extent.  Returns false if that is not absent. */
bool rc_plan_watch(struct rc_plan *plan, struct rc_extent extent,
		   const struct rc_features *features);

void rc_propose_successors(struct rc_plan *plan);
void rc_propose_neighbours(struct rc_plan *plan);

/* Extend the request at those of its @edges where it misses. */
void rc_widen(struct rc_plan *plan, unsigned int edges);

/* Below @limit.  The sequence is fixed, so that the simulator repeats the module. */
static inline u32 rc_plan_random(struct rc_plan *plan, u32 limit)
{
	plan->seed = plan->seed * 1664525 + 1013904223;
	return rc_scale_hash(plan->seed, limit);
}

/* The block nearest to the request that has these @low_bits. */
static inline u64 rc_plan_block(const struct rc_plan *plan, u32 low_bits)
{
	return plan->first + (s32)(low_bits - (u32)plan->first);
}

static inline u32 rc_plan_distance(const struct rc_plan *plan, u32 low_bits)
{
	u32 difference = low_bits - (u32)plan->first;

	return min(difference, -difference);
}

/* The number of bits in @value, but @most at most. */
static inline u32 rc_magnitude(u32 value, u32 most)
{
	return min_t(u32, ilog2(2ULL * value + 1), most);
}

#endif
