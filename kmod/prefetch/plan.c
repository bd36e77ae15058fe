// SPDX-License-Identifier: GPL-2.0
/* Weighing proposals against the origin's prices, and turning them into requests. */
#include "plan.h"

/* The request's own blocks, its widening and its read-ahead are as good as cached. */
bool rc_plan_is_absent(const struct rc_plan *plan, u64 block)
{
	const struct rc_prefetch_request *request = plan->request;

	return block - (plan->first - request->before) >=
	       request->before + plan->length + request->after &&
	       block - request->stream->ahead_first >= request->stream->ahead_count &&
	       request->presence(request->cache, block) == RC_ABSENT;
}

bool rc_plan_watch(struct rc_plan *plan, struct rc_extent extent,
		   const struct rc_features *features)
{
	u64 block = extent.first + rc_plan_random(plan, extent.count);

	if (!rc_plan_is_absent(plan, block))
		return false;
	rc_model_watch(&plan->prefetcher->model, block, features);
	return true;
}

/* Extents that touch become one request to the origin. */
static void add_extent(struct rc_prefetch_request *request, struct rc_extent extent)
{
	u32 i;

	for (i = 0; i < request->nr_extents; i++) {
		struct rc_extent *other = &request->extents[i];
		u64 end = max(other->first + other->count, extent.first + extent.count);
		u64 first = min(other->first, extent.first);

		if (end - first <= other->count + extent.count) {
			*other = (struct rc_extent) { first, end - first };
			return;
		}
	}
	if (request->nr_extents < min_t(u32, request->stream->prices.room, RC_MAX_PREFETCHES))
		request->extents[request->nr_extents++] = extent;
}

bool rc_plan_propose(struct rc_plan *plan, struct rc_extent extent,
		     const struct rc_features *features)
{
	const struct rc_prices *prices = &plan->request->stream->prices;
	u32 chance = rc_model_chance(&plan->prefetcher->model, features), absent = 0, i;

	/* Before block 0, the numbers wrap. */
	if (chance < plan->least_chance || extent.first + extent.count < extent.first)
		return false;

	for (i = 0; i < extent.count; i++)
		absent += rc_plan_is_absent(plan, extent.first + i);
	if (absent && chance < rc_break_even(prices, absent, true) + plan->by_chance)
		return false;
	if (absent)
		add_extent(plan->request, extent);
	return true;
}
