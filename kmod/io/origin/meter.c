// SPDX-License-Identifier: GPL-2.0
/* Every request keeps the origin busy, but only reads are samples.  A race loses one. */
#include <linux/blkdev.h>
#include <linux/ioprio.h>
#include <linux/ktime.h>

#include "meter.h"

void rc_origin_meter_init(struct rc_origin_meter *meter, struct block_device *bdev)
{
	struct request_queue *queue = bdev_get_queue(bdev);

	spin_lock_init(&meter->lock);
	meter->paused_at = jiffies - RC_METER_PAUSE;
	meter->slow_at = jiffies - HZ;
	meter->max_blocks = clamp_t(unsigned int, queue_max_sectors(queue) >> PAGE_SECTORS_SHIFT, 1,
				    bio_max_segs(queue_max_segments(queue)));
}

void __rc_timing_begin(struct rc_origin_meter *meter, struct rc_timing *timing, struct bio *bio)
{
	timing->ahead = atomic_fetch_inc_relaxed(&meter->in_flight);
	timing->sender = IOPRIO_PRIO_CLASS(bio->bi_ioprio) == IOPRIO_CLASS_IDLE ? NULL : current;
	timing->sent_ns = ktime_get_ns();
}

static void pause_if_cpu_bound(struct rc_origin_meter *meter)
{
	struct rc_prices prices = { meter->learnt.request_ns, meter->learnt.block_ns };

	lockdep_assert_held(&meter->lock);
	if (rc_read_takes_under(&prices, RC_CPU_BOUND_NS) &&
	    jiffies - READ_ONCE(meter->slow_at) >= HZ)
		WRITE_ONCE(meter->paused_at, jiffies);
}

void __rc_timing_end(struct rc_origin_meter *meter, const struct rc_timing *timing,
		     struct bio *bio, unsigned int sectors)
{
	u64 now = ktime_get_ns(), last_end = atomic64_xchg_relaxed(&meter->last_end_ns, now);
	struct rc_sample sample = {
		.sectors = sectors,
		.ahead = timing->ahead,
		.busy_ns = now - clamp(last_end, timing->sent_ns, now),
	};
	unsigned long flags;

	atomic_dec(&meter->in_flight);
	if (bio_op(bio) != REQ_OP_READ || bio->bi_status)
		return;

	/* If the sender is still running, the time may well be its own. */
	if (timing->sender && timing->sender != current)
		sample.latency_ns = now - timing->sent_ns;

	if (!spin_trylock_irqsave(&meter->lock, flags))
		return;
	if (rc_meter_note(&meter->learnt, &sample, PAGE_SECTORS))
		pause_if_cpu_bound(meter);
	spin_unlock_irqrestore(&meter->lock, flags);
}
