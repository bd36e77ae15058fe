// SPDX-License-Identifier: GPL-2.0
/*
 * Only a read that misses, or that first uses a block that was fetched early, gets
 * here.  It is logged in a lane that goes by its reader and its part of the device.
 * Extents are then proposed (successors.c, neighbours.c), the model gives the chance
 * of each, and those that pay at the origin's prices are fetched (plan.c).
 *
 * What is fetched displaces a block, so a proposal must also be far likelier than a
 * block that is picked by chance.  And while nothing helps, only a sample of the requests
 * that look random get proposals, and a history that finds matches in vain is given up.
 */
#include "plan.h"

#define ZONE_SHIFT	18
/* In blocks.  Read-ahead has such a stream in hand, and it would flood the history. */
#define LONG_STREAM	1024
#define BLOCKS_PER_TRIAL 2
#define MAX_TRIALS	4096
#define MAX_HORIZON	8192

/* Over a block that is picked by chance. */
#define PREFETCH_ODDS	8

#define REVIEW_REQUESTS	4096
#define FEW_HELPED	(REVIEW_REQUESTS / 64)
#define MANY_MATCHED	(REVIEW_REQUESTS / 8)
#define IDLE_SAMPLE	32

static const struct rc_features by_chance = { .source = RC_BY_CHANCE };

/* No longer than an unread block is kept. */
static u32 horizon_of(u64 capacity)
{
	return min_t(u64, capacity / RC_READ_AHEAD_SHARE, MAX_HORIZON);
}

static u32 nr_trials_of(u64 capacity)
{
	return min_t(u64, capacity / BLOCKS_PER_TRIAL, MAX_TRIALS);
}

static size_t fixed_bytes(u32 nr_trials, u32 max_chunks)
{
	return sizeof(struct rc_prefetcher) + nr_trials * sizeof(struct rc_trial) +
	       max_chunks * sizeof(void *);
}

static u32 max_chunks_of(u64 capacity, u32 block_bytes)
{
	u64 budget = div_u64(capacity * block_bytes, RC_HISTORY_SHARE);

	budget -= min_t(u64, budget, fixed_bytes(nr_trials_of(capacity), 0));
	return min_t(u64, div_u64(budget, RC_HISTORY_CHUNK_BYTES + sizeof(void *)),
		     RC_HISTORY_MAX_CHUNKS);
}

bool rc_prefetcher_fits(u64 capacity, u32 block_bytes)
{
	return nr_trials_of(capacity) && max_chunks_of(capacity, block_bytes);
}

struct rc_prefetcher *rc_prefetcher_create(u64 capacity, u32 block_bytes)
{
	u32 nr_trials = nr_trials_of(capacity), max_chunks = max_chunks_of(capacity, block_bytes);
	struct rc_prefetcher *prefetcher = kvzalloc(fixed_bytes(nr_trials, max_chunks), GFP_KERNEL);

	if (!prefetcher)
		return NULL;

	prefetcher->max_chunks = max_chunks;
	prefetcher->wanted_chunks = max_chunks;
	prefetcher->idle = true;
	prefetcher->model.horizon = horizon_of(capacity);
	prefetcher->model.nr_trials = nr_trials;
	prefetcher->model.trials = (void *)(prefetcher + 1);
	prefetcher->history.chunks = (void *)(prefetcher->model.trials + nr_trials);
	return prefetcher;
}

size_t rc_prefetcher_memory(const struct rc_prefetcher *prefetcher)
{
	return fixed_bytes(prefetcher->model.nr_trials, prefetcher->max_chunks) +
	       (size_t)READ_ONCE(prefetcher->history.nr_chunks) * RC_HISTORY_CHUNK_BYTES;
}

static u32 add(u32 *counter, u32 amount)
{
	u32 value = READ_ONCE(*counter) + amount;

	WRITE_ONCE(*counter, value);
	return value;
}

/* A block that was once read; or, if that is cached, one some way from it. */
static void watch_by_chance(struct rc_plan *plan)
{
	const struct rc_history *history = &plan->prefetcher->history;
	struct rc_past_read entry;
	u64 block;

	if (!rc_history_read(history, 1 + rc_plan_random(plan, rc_history_size(history)), &entry))
		return;

	block = rc_plan_block(plan, entry.first);
	if (!rc_plan_watch(plan, (struct rc_extent) { block, 1 }, &by_chance))
		rc_plan_watch(plan, (struct rc_extent) { block + RC_NEAR, RC_NEAR }, &by_chance);
}

/* The chance whose odds are @factor times those of @chance. */
static u32 times_the_odds(u32 chance, u32 factor)
{
	return div_u64((u64)RC_CERTAIN * factor * chance, RC_CERTAIN + (factor - 1) * chance);
}

static noinline void propose(struct rc_plan *plan, u32 newest, unsigned int missing_edges)
{
	struct rc_prefetcher *prefetcher = plan->prefetcher;
	struct rc_prefetch_request *request = plan->request;

	plan->nr_recent = 0;
	while (plan->nr_recent < RC_CONTEXT &&
	       rc_history_read(&prefetcher->history, newest, &plan->recent[plan->nr_recent]))
		newest = plan->recent[plan->nr_recent++].before;

	plan->by_chance = rc_model_chance(&prefetcher->model, &by_chance);
	plan->least_chance = max(rc_break_even(&request->stream->prices, 1, true),
				 times_the_odds(plan->by_chance, PREFETCH_ODDS));

	watch_by_chance(plan);
	if (missing_edges)
		rc_widen(plan, missing_edges);
	if (plan->least_chance <= RC_CERTAIN) {
		rc_propose_successors(plan);
		rc_propose_neighbours(plan);
	}

	rc_model_advance(&prefetcher->model, request->before + request->after);
}

static u32 chunks_to_want(const struct rc_prefetcher *prefetcher, bool idle)
{
	u32 held = READ_ONCE(prefetcher->history.nr_chunks);
	u32 wanted = READ_ONCE(prefetcher->wanted_chunks);

	if (!idle)
		return prefetcher->max_chunks;
	if (READ_ONCE(prefetcher->matched) > MANY_MATCHED)
		return held - held / 4;
	/* With few matches, the history may only be too short. */
	return min(wanted + wanted / 4 + 1, prefetcher->max_chunks);
}

static void review(struct rc_prefetcher *prefetcher, bool matched, bool helped)
{
	bool idle;

	if (matched)
		add(&prefetcher->matched, 1);
	if (helped && add(&prefetcher->helped, 1) == FEW_HELPED)
		WRITE_ONCE(prefetcher->idle, false);
	if (add(&prefetcher->requests, 1) < REVIEW_REQUESTS)
		return;

	idle = READ_ONCE(prefetcher->helped) < FEW_HELPED;
	WRITE_ONCE(prefetcher->wanted_chunks, chunks_to_want(prefetcher, idle));
	WRITE_ONCE(prefetcher->idle, idle);
	WRITE_ONCE(prefetcher->requests, 0);
	WRITE_ONCE(prefetcher->matched, 0);
	WRITE_ONCE(prefetcher->helped, 0);
}

static struct rc_lane *lane_of(struct rc_prefetcher *prefetcher, u64 block, u32 reader)
{
	u32 hash = rc_hash_key((block >> ZONE_SHIFT) + rc_hash_key(reader));

	return &prefetcher->lanes[rc_scale_hash(hash, RC_NR_LANES)];
}

void rc_prefetcher_plan(struct rc_prefetcher *prefetcher, struct rc_prefetch_request *request)
{
	const struct rc_stream_request *stream = request->stream;
	u32 blocks[RC_PRESENT + 1] = {}, newest;
	unsigned int missing_edges = 0;
	struct rc_lane *lane;
	struct rc_plan plan;
	u64 block;

	request->nr_extents = 0;
	request->before = 0;
	request->after = 0;
	if (stream->length > LONG_STREAM && stream->max_window) {
		rc_model_advance(&prefetcher->model, stream->ahead_count);
		return;
	}

	plan.prefetcher = prefetcher;
	plan.request = request;
	plan.first = stream->first;
	plan.length = stream->end - stream->first;
	for (block = stream->first; block != stream->end; block++) {
		enum rc_presence presence = request->presence(request->cache, block);
		unsigned int edges = (block == stream->first ? RC_FIRST_OF_READ : 0) |
				     (block == stream->end - 1 ? RC_LAST_OF_READ : 0);

		blocks[presence]++;
		missing_edges |= presence == RC_ABSENT ? edges : 0;
		rc_model_note_read(&prefetcher->model, block, edges);
	}
	if (blocks[RC_PRESENT] == plan.length)
		return;

	rc_model_advance(&prefetcher->model, blocks[RC_ABSENT] + stream->ahead_count);

	lane = lane_of(prefetcher, plan.first, request->reader);
	newest = READ_ONCE(lane->newest);
	plan.outcomes = 2 * READ_ONCE(lane->outcomes) + !(blocks[RC_ABSENT] + blocks[RC_PARTIAL]);
	plan.nr_matches =
		rc_history_find(&prefetcher->history, plan.first, plan.matches, RC_MAX_MATCHES);
	WRITE_ONCE(lane->outcomes, plan.outcomes);
	WRITE_ONCE(lane->newest,
		   rc_history_append(&prefetcher->history, plan.first, plan.length, newest));

	plan.seed = READ_ONCE(prefetcher->seed);
	if (!READ_ONCE(prefetcher->idle) || plan.nr_matches ||
	    rc_plan_distance(&plan, READ_ONCE(lane->first)) < RC_NEAR ||
	    !rc_plan_random(&plan, IDLE_SAMPLE))
		propose(&plan, newest, missing_edges);
	WRITE_ONCE(lane->first, plan.first);
	WRITE_ONCE(prefetcher->seed, plan.seed);
	review(prefetcher, plan.nr_matches, blocks[RC_UNREAD_PREFETCH]);
}
