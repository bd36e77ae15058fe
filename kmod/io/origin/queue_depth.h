/* SPDX-License-Identifier: GPL-2.0 */
/* How many requests the origin takes at once before they delay each other. */
#ifndef RC_IO_ORIGIN_QUEUE_DEPTH_H
#define RC_IO_ORIGIN_QUEUE_DEPTH_H

#include <linux/blk_types.h>

/* By the requests that were ahead of it: none, 1, 2 to 3, 4 to 7, and so on. */
#define RC_NR_DEPTHS 10

/* Starts as zeroes.  There is no lock: a race loses a sample. */
struct rc_queue_depth {
	atomic_t in_flight;
	u32 refusals;
	u32 latency_us[RC_NR_DEPTHS];	/* moving averages; 0 is unknown */
};

/* What one request carries from rc_queue_depth_begin() to rc_queue_depth_end(). */
struct rc_queue_depth_sample {
	u64 start_ns;			/* 0 unless it is timed */
	const struct task_struct *sender;	/* only to be compared */
	u32 ahead;
};

/* @bio is about to be sent.  Process context. */
void rc_queue_depth_begin(struct rc_queue_depth *queue, struct rc_queue_depth_sample *sample,
			  const struct bio *bio);

/* Any context. */
void rc_queue_depth_end(struct rc_queue_depth *queue, const struct rc_queue_depth_sample *sample,
			bool ok);

/* One more read, with @ahead others in flight, took so long. */
void rc_queue_depth_record(struct rc_queue_depth *queue, u32 ahead, u32 latency_us);

/* How many of @wanted optional requests to send now. */
u32 rc_queue_depth_room(struct rc_queue_depth *queue, u32 wanted);

#endif
