// SPDX-License-Identifier: GPL-2.0
/*
 * Proposing the blocks on both sides of a request, in steps of its own size.  This
 * needs no history, and catches the runs that are too short or ragged for a stream.
 *
 * A request that goes to the origin anyway can take its neighbours along, which costs no
 * second request.  That widening pays at far smaller chances, and so reaches further.  It
 * saves a request for each read that ends, or on the lower side begins, within its reach.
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

static struct surroundings survey(const struct rc_plan *plan, u32 near)
{
	struct surroundings around = { .nearest = U32_MAX };
	u32 first = plan->first, i;

	for (i = 0; i < plan->nr_recent; i++) {
		const struct rc_past_read *other = &plan->recent[i];

		around.below += first - other->first - 1 < near;
		around.above += other->first - first - 1 < near;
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

	return (struct rc_features) { RC_NEIGHBOUR, 0, {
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
	struct surroundings around = survey(plan, RC_NEAR);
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

/* Widening goes by bands: 1 block from the request, 2, up to 4, and so on. */
#define BANDS		8
#define BAND_TRIALS	3
#define WIDE_NEAR	256

static struct rc_extent band_at(const struct rc_plan *plan, bool behind, u32 band)
{
	u32 end = BIT(band), count = end - end / 2;

	return (struct rc_extent) {
		behind ? plan->first - end : plan->first + plan->length + end - count, count
	};
}

/* Each fact is weighed for each band apart, or the near ones would vouch for the far. */
static struct rc_features describe_band(const struct rc_plan *plan,
					const struct surroundings *around, bool behind, u32 band)
{
	u32 size = rc_magnitude(plan->length - 1, 7), sectors = plan->request->sectors;
	u32 is_round = !(sectors & (sectors - 1));
	u32 place = behind << 3 | band, near = rc_magnitude(around->below + around->above, 3);

	return (struct rc_features) { RC_WIDENING, behind ? RC_FIRST_OF_READ : RC_LAST_OF_READ, {
		place << 4 | size << 1 | is_round,
		place << 4 | near << 2 | around->continues,
		place << 4 | rc_magnitude(around->nearest, 15),
		place << 4 | rc_magnitude(around->below, 3) << 2 | rc_magnitude(around->above, 3),
		place << 4 | (plan->outcomes >> 1 & 7) << 1 | min(plan->nr_matches, 1U),
		rc_hash_key(sectors << 4 | place) >> 24,
		rc_hash_key(plan->first >> REGION_SHIFT << 4 | place) >> 24,
	} };
}

/* Returns the length, up to @most, at which the gain is greatest. */
static u32 widen_side(struct rc_plan *plan, const struct surroundings *around, bool behind,
		      u32 most)
{
	/* A block's share of what a later read as long as this one needs. */
	u32 price = rc_break_even(&plan->request->stream->prices, plan->length, false) /
		    plan->length;
	u32 chances[BANDS], reach = 0, best = 0, band, i;
	s64 gain = 0, best_gain = 0;

	/* Add the worth of the block that it displaces, and margins for the model's errors. */
	price += price / 4 + 2 * plan->by_chance / plan->length;
	for (band = 0; band < BANDS; band++) {
		struct rc_features features = describe_band(plan, around, behind, band);

		chances[band] = rc_model_chance(&plan->prefetcher->model, &features);
		if (chances[band] > price && BIT(band) <= most)
			reach = band + 1;
		/* Where blocks are fetched, a mistake must come to light soon. */
		if (reach == band + 1 || rc_plan_random(plan, BANDS) < BAND_TRIALS)
			rc_plan_watch(plan, band_at(plan, behind, band), &features);
	}

	for (band = 0; band < reach; band++) {
		struct rc_extent extent = band_at(plan, behind, band);

		/* Cached blocks on the way are paid for again, and save nothing. */
		for (i = 0; i < extent.count; i++) {
			u64 block = behind ? extent.first + extent.count - 1 - i : extent.first + i;

			gain += rc_plan_is_absent(plan, block) ? chances[band] : 0;
			gain -= price;
			if (gain > best_gain) {
				best_gain = gain;
				best = BIT(band) - extent.count + i + 1;
			}
		}
	}
	return best;
}

void rc_widen(struct rc_plan *plan, unsigned int edges)
{
	struct rc_prefetch_request *request = plan->request;
	struct surroundings around = survey(plan, WIDE_NEAR);
	u32 most = request->stream->prices.max_blocks;

	most = min(most - min(most, plan->length), plan->prefetcher->model.horizon / 4);
	if (edges & RC_LAST_OF_READ && !request->stream->ahead_count)
		request->after = widen_side(plan, &around, false, most);
	if (edges & RC_FIRST_OF_READ)
		request->before = widen_side(plan, &around, true,
					     min_t(u64, most - request->after, plan->first));
}
