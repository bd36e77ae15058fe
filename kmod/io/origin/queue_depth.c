// SPDX-License-Identifier: GPL-2.0
/*
 * An origin's queue limits say nothing of how much it does in parallel, so that is
 * measured: small reads are timed, and filed under how many requests were in flight
 * ahead of them.  Where that makes them half as slow again, they are queueing.  On a
 * single spindle it starts with one request ahead.
 */
#include <linux/bio.h>
#include <linux/ktime.h>
#include <linux/sched.h>
#include <linux/sizes.h>

#include "queue_depth.h"

/* The time for a longer read says more of its length than of the queue. */
#define RC_LONGEST_TIMED	SZ_64K
#define RC_SAMPLES_AVERAGED	8
/* Without probes, an origin that was once slow at a depth would never be tried there again. */
#define RC_REFUSALS_PER_PROBE	256

void rc_queue_depth_begin(struct rc_queue_depth *queue, struct rc_queue_depth_sample *sample,
			  const struct bio *bio)
{
	bool timed = bio_op(bio) == REQ_OP_READ && bio->bi_iter.bi_size <= RC_LONGEST_TIMED;

	sample->ahead = atomic_fetch_inc_relaxed(&queue->in_flight);
	sample->sender = current;
	sample->start_ns = timed ? ktime_get_ns() : 0;
}

void rc_queue_depth_end(struct rc_queue_depth *queue, const struct rc_queue_depth_sample *sample,
			bool ok)
{
	atomic_dec(&queue->in_flight);
	/* If the sender is still running, the time may well be its own. */
	if (ok && sample->start_ns && sample->sender != current) {
		u64 latency_us = div_u64(ktime_get_ns() - sample->start_ns, NSEC_PER_USEC);

		rc_queue_depth_record(queue, sample->ahead, min_t(u64, latency_us, USEC_PER_SEC));
	}
}

/* At the least depth that has been seen, or 0. */
static u32 unloaded_latency(const struct rc_queue_depth *queue)
{
	u32 latency = 0, depth;

	for (depth = 0; depth < RC_NR_DEPTHS && !latency; depth++)
		latency = READ_ONCE(queue->latency_us[depth]);
	return latency;
}

/* No single read, such as one that its cgroup held back, moves an average far. */
void rc_queue_depth_record(struct rc_queue_depth *queue, u32 ahead, u32 latency_us)
{
	u32 *average = &queue->latency_us[min(fls(ahead), RC_NR_DEPTHS - 1)];
	u32 old = READ_ONCE(*average) ?: unloaded_latency(queue) ?: latency_us;
	u32 sum = (RC_SAMPLES_AVERAGED - 1) * old + min(latency_us, 2 * old + RC_SAMPLES_AVERAGED);

	WRITE_ONCE(*average, DIV_ROUND_CLOSEST(sum, RC_SAMPLES_AVERAGED) ?: 1);
}

/* The fewest requests behind which a read is known to queue. */
static u32 queueing_depth(const struct rc_queue_depth *queue)
{
	u32 unloaded = unloaded_latency(queue), depth;

	for (depth = 1; depth < RC_NR_DEPTHS; depth++)
		if (READ_ONCE(queue->latency_us[depth]) > unloaded + unloaded / 2)
			return BIT(depth - 1);
	return U32_MAX;
}

u32 rc_queue_depth_room(struct rc_queue_depth *queue, u32 wanted)
{
	/* The read that comes after them must not queue either. */
	u32 taken = atomic_read(&queue->in_flight) + 1, limit = queueing_depth(queue);
	u32 room = limit - min(limit, taken), refusals;

	if (room >= wanted)
		return wanted;

	refusals = READ_ONCE(queue->refusals) + 1;
	WRITE_ONCE(queue->refusals, refusals);
	return refusals % RC_REFUSALS_PER_PROBE ? room : wanted;
}
