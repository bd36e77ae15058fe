// SPDX-License-Identifier: GPL-2.0
/*
 * Proposing the blocks on both sides of a request, in steps of its own size.  This
 * needs no history, and catches the runs that are too short or ragged for a stream.
 */
#include "plan.h"

#define STEPS_AHEAD	6
#define STEPS		8
#define TRIALS		3
#define REGION_SHIFT	12

/* How the request lies among those before it. */
struct surroundings {
	u32 below, above;	/* the number that are near */
	u32 nearest;
	u32 continues;		/* bit 0: the last one; bit 1: an earlier one */
};

static struct surroundings survey(const struct rc_plan *plan)
{
	struct surroundings around = { .nearest = U32_MAX };
	u32 first = plan->first, i;

	for (i = 0; i < plan->nr_recent; i++) {
		const struct rc_past_read *other = &plan->recent[i];

		around.below += first - other->first - 1 < RC_NEAR;
		around.above += other->first - first - 1 < RC_NEAR;
		around.nearest = min(around.nearest, rc_plan_distance(plan, other->first));
		around.continues |= (other->first + other->length - first <= 1) << !!i;
	}
	return around;
}

/* Facts that share a byte are weighed in combination.  An odd length often ends a file. */
static struct rc_features describe(const struct rc_plan *plan, const struct surroundings *around,
				   u32 step)
{
	u32 size = rc_magnitude(plan->length, 7), sectors = plan->request->sectors;
	u32 is_round = !(sectors & (sectors - 1));
	u32 behind = step >= STEPS_AHEAD;
	u32 side = behind << 1 | (step && step != STEPS_AHEAD);

	return (struct rc_features) { RC_NEIGHBOUR, {
		step << 4 | size << 1 | plan->request->stream->in_stream,
		side << 6 | min(around->below, 7U) << 3 | min(around->above, 7U),
		side << 6 | around->continues << 4 | size << 1 | is_round,
		side << 6 | rc_magnitude(around->nearest, 15) << 2 | min(plan->nr_matches, 3U),
		behind << 7 | (plan->outcomes & 31) << 2 | around->continues,
		rc_hash_key(sectors << 1 | behind) >> 24,
		rc_hash_key(plan->first >> REGION_SHIFT) >> 24,
	} };
}

static struct rc_extent extent_at(const struct rc_plan *plan, u32 step)
{
	u32 count = min_t(u32, max(plan->length, 2U), RC_LONGEST_PROPOSAL);

	if (step < STEPS_AHEAD)
		return (struct rc_extent) { plan->first + plan->length + step * count, count };
	return (struct rc_extent) { plan->first - (step - STEPS_AHEAD + 1) * count, count };
}

/* Each side ends at the first step that does not pay, so that it is one request. */
void rc_propose_neighbours(struct rc_plan *plan)
{
	struct surroundings around = survey(plan);
	bool pays = true;
	u32 step;

	for (step = 0; step < STEPS; step++) {
		bool watched = rc_plan_random(plan, STEPS) < TRIALS;
		struct rc_features features;

		pays |= step == STEPS_AHEAD;
		if (!pays && !watched)
			continue;

		features = describe(plan, &around, step);
		pays = pays && rc_plan_propose(plan, extent_at(plan, step), &features);
		if (watched)
			rc_plan_watch(plan, extent_at(plan, step), &features);
	}
}
