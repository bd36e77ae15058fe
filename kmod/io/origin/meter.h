/* SPDX-License-Identifier: GPL-2.0 */
/* Timing the requests to the origin, to learn its prices (estimate/prices.h). */
#ifndef RC_IO_ORIGIN_METER_H
#define RC_IO_ORIGIN_METER_H

#include <linux/blk_types.h>
#include <linux/jiffies.h>

#include "../../estimate/prices.h"

/* On an origin that is bound by the CPU, nothing is timed for so long after each revision. */
#define RC_METER_PAUSE 2

struct rc_origin_meter {
	atomic_t in_flight;		/* of the requests that are timed */
	atomic64_t last_end_ns;
	unsigned long paused_at;	/* in jiffies */
	unsigned long slow_at;		/* when a request last took several */
	u32 max_blocks;			/* in one request */

	spinlock_t lock;		/* serialises the samples; only ever tried */
	struct rc_meter learnt;
};

/* What one request carries from its start to its end. */
struct rc_timing {
	unsigned long sent_at;		/* in jiffies */
	u64 sent_ns;			/* 0 unless it is timed */
	const struct task_struct *sender;	/* only to be compared; NULL for the idle class */
	u32 ahead;
};

void rc_origin_meter_init(struct rc_origin_meter *meter, struct block_device *bdev);

void __rc_timing_begin(struct rc_origin_meter *meter, struct rc_timing *timing, struct bio *bio);
void __rc_timing_end(struct rc_origin_meter *meter, const struct rc_timing *timing,
		     struct bio *bio, unsigned int sectors);

/* @bio is about to be sent.  Process context. */
static inline void rc_timing_begin(struct rc_origin_meter *meter, struct rc_timing *timing,
				   struct bio *bio)
{
	timing->sent_at = jiffies;
	timing->sent_ns = 0;
	if (timing->sent_at - READ_ONCE(meter->paused_at) >= RC_METER_PAUSE)
		__rc_timing_begin(meter, timing, bio);
}

/* @bio was of so many @sectors.  Any context. */
static inline void rc_timing_end(struct rc_origin_meter *meter, const struct rc_timing *timing,
				 struct bio *bio, unsigned int sectors)
{
	/* Or a throttle's bursts would be timed, and its stalls fall into the pauses. */
	if (unlikely(jiffies - timing->sent_at > 1))
		WRITE_ONCE(meter->slow_at, jiffies);
	if (timing->sent_ns)
		__rc_timing_end(meter, timing, bio, sectors);
}

/* Any context. */
static inline struct rc_prices rc_origin_prices(struct rc_origin_meter *meter)
{
	return rc_meter_prices(&meter->learnt, atomic_read(&meter->in_flight), meter->max_blocks);
}

#endif
