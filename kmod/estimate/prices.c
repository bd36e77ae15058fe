// SPDX-License-Identifier: GPL-2.0
/*
 * Each moment in which the origin has a request is charged to the next one that ends.  For a
 * lone reader that is its latency.  On an origin that is saturated, it is the time that the
 * bottleneck spent on the request, be that a disk's head, a link or a limit of requests.  A
 * straight line through those times, by size, gives the price of a request and of a block.
 *
 * Whether there is room for more requests cannot be told from that, nor from the origin's
 * queue limits.  There is none from the depth at which reads take half as long again, and
 * none at all while a throttle, which lets bursts pass, holds them back between the bursts.
 */
#include "prices.h"

/* The sums are halved at this many, so the prices follow an origin that changes. */
#define MAX_SAMPLES		1024
#define SAMPLES_PER_REVISION	16
#define LONGEST_NS		(256 * 1000 * 1000)

/* Until sizes have differed enough to tell, a request is taken to cost as much as these. */
#define PRIOR_BLOCKS		10
#define PRIOR_SAMPLES		8

/* A block also takes the place of another in the cache, however cheaply it comes. */
#define MOST_BLOCKS_PER_REQUEST	96

/* A request that the origin has room for still costs this fraction of one. */
#define SPARE_REQUEST_SHARE	16

#define LATENCIES_AVERAGED	8
#define STALL_FACTOR		4
#define STALLED_SHARE		8

/* Without probes, an origin that was once slow at a depth would never be tried there again. */
#define REFUSALS_PER_PROBE	256

u32 rc_break_even(const struct rc_prices *prices, u32 blocks, bool own_request)
{
	u32 block_ns = max(prices->block_ns, prices->request_ns / MOST_BLOCKS_PER_REQUEST);
	u64 of_blocks = (u64)blocks * max_t(u32, block_ns, RC_OWN_BLOCK_NS), of_request = 0;

	if (own_request && !prices->room)
		return RC_CERTAIN + 1;
	if (own_request)
		of_request = RC_OWN_REQUEST_NS + prices->request_ns / SPARE_REQUEST_SHARE;
	/* Blocks that are used would have been paid for later. */
	return min_t(u64, div64_u64((of_request + of_blocks) * RC_CERTAIN,
				    prices->request_ns + of_blocks), RC_CERTAIN + 1);
}

/* At the least depth that has been seen, or 0. */
static u32 unloaded_latency(const struct rc_meter *meter)
{
	u32 latency = 0, depth;

	for (depth = 0; depth < RC_NR_DEPTHS && !latency; depth++)
		latency = meter->latency_ns[depth];
	return latency;
}

/* @of_blocks is the part of the @latency that its blocks should account for. */
static void note_latency(struct rc_meter *meter, u32 ahead, u32 latency, u64 of_blocks)
{
	u32 *average = &meter->latency_ns[min(ilog2(2ULL * ahead + 1), RC_NR_DEPTHS - 1)];
	u32 rest = latency - min_t(u64, of_blocks, latency / 2), old;

	/* The time for a long read says little of the queue, unless it is a short time. */
	if (of_blocks > latency / 2 && rest >= *average)
		return;

	/* No single read moves an average far. */
	old = *average ?: unloaded_latency(meter) ?: rest;
	*average = old - old / LATENCIES_AVERAGED +
		   min(rest, 2 * old + LATENCIES_AVERAGED) / LATENCIES_AVERAGED ?: 1;
}

static u32 queueing_depth(const struct rc_meter *meter)
{
	u32 unloaded = unloaded_latency(meter), depth;

	if (meter->stalled_ns > div_u64(meter->busy_ns, STALLED_SHARE))
		return 1;
	for (depth = 1; depth < RC_NR_DEPTHS; depth++)
		if (meter->latency_ns[depth] > unloaded + unloaded / 2)
			return BIT(depth - 1);
	return U32_MAX;
}

/*
 * By least squares, drawn towards the prior.  Where another limit sets the pace, a long request
 * ends late, and the next one seems quick by as much.  So the time is correlated not with the
 * size, but with the pair: the mean of that and the size before.
 */
static void revise(struct rc_meter *meter, u32 block_sectors)
{
	u32 sectors = div_u64(meter->sectors, meter->samples) ?: 1;
	u32 busy_ns = div_u64(meter->busy_ns, meter->samples);
	u64 spread = sectors / 2 + block_sectors, weight = PRIOR_SAMPLES * spread * spread;
	u64 variance = meter->pairs_by_sectors + weight -
		       min(div_u64(meter->pairs * meter->sectors, meter->samples),
			   meter->pairs_by_sectors);
	u64 joint = meter->pairs_by_busy_ns +
		    div_u64(weight * busy_ns, sectors + PRIOR_BLOCKS * block_sectors);
	u64 covariance = joint - min(joint, meter->pairs * busy_ns);
	u64 block_ns = div64_u64(covariance * block_sectors, variance);

	block_ns = min(block_ns, div_u64((u64)busy_ns * block_sectors, sectors));
	WRITE_ONCE(meter->block_ns, min_t(u64, block_ns, LONGEST_NS));
	WRITE_ONCE(meter->request_ns, busy_ns - div_u64(block_ns * sectors, block_sectors) ?: 1);
	WRITE_ONCE(meter->queueing_depth, queueing_depth(meter));
}

static void fade(struct rc_meter *meter)
{
	meter->samples /= 2;
	meter->sectors /= 2;
	meter->pairs /= 2;
	meter->pairs_by_sectors /= 2;
	meter->busy_ns /= 2;
	meter->pairs_by_busy_ns /= 2;
	meter->stalled_ns /= 2;
}

bool rc_meter_note(struct rc_meter *meter, const struct rc_sample *sample, u32 block_sectors)
{
	u64 of_blocks = div_u64((u64)meter->block_ns * sample->sectors, block_sectors);
	u64 busy_ns = min_t(u64, sample->busy_ns, LONGEST_NS), sectors = sample->sectors;
	u64 latency = min_t(u64, sample->latency_ns, LONGEST_NS);
	u64 pair = (sectors + meter->last_sectors) / 2;

	if (latency)
		note_latency(meter, sample->ahead, latency, of_blocks);
	if (latency && busy_ns > STALL_FACTOR * (unloaded_latency(meter) + of_blocks))
		meter->stalled_ns += busy_ns;

	if (meter->samples == MAX_SAMPLES)
		fade(meter);
	meter->sectors += sectors;
	meter->last_sectors = sectors;
	meter->pairs += pair;
	meter->pairs_by_sectors += pair * sectors;
	meter->busy_ns += busy_ns;
	meter->pairs_by_busy_ns += pair * busy_ns;
	if (++meter->samples > SAMPLES_PER_REVISION && meter->samples % SAMPLES_PER_REVISION)
		return false;
	revise(meter, block_sectors);
	return true;
}

struct rc_prices rc_meter_prices(struct rc_meter *meter, u32 in_flight, u32 max_blocks)
{
	u32 limit = READ_ONCE(meter->queueing_depth) ?: U32_MAX, refusals;
	/* The read that asks, and the one that comes after it, must not queue either. */
	struct rc_prices prices = {
		READ_ONCE(meter->request_ns), READ_ONCE(meter->block_ns), max_blocks,
		limit - min(limit, in_flight + 2)
	};

	if (!prices.room) {
		refusals = READ_ONCE(meter->refusals) + 1;
		WRITE_ONCE(meter->refusals, refusals);
		prices.room = refusals % REFUSALS_PER_PROBE ? 0 : 2;
	}
	return prices;
}
