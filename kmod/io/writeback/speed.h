/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the origin can write: the time for a request, and that for each further
 * block in one.  It is learnt from write-back alone.  Any context.
 */
#ifndef RC_IO_WRITEBACK_SPEED_H
#define RC_IO_WRITEBACK_SPEED_H

#include "../../cache/dirty.h"

/* Write-back sends this much at once if it can, as less tells little. */
#define RC_SAMPLE_BLOCKS (SZ_512K >> PAGE_SHIFT)

struct rc_speed {
	u32 run_ns;
	u32 block_ns;

	/* Protects the rest, and changes to those. */
	spinlock_t lock ____cacheline_aligned_in_smp;
	unsigned int in_flight;
	u64 period_start;
	u64 last_event;
	u64 busy_ns;		/* in this period */
	struct rc_write_amount done;

	bool trust_bursts;
	u64 burst_start;
	struct rc_write_amount burst;
};

void rc_speed_init(struct rc_speed *speed, bool has_write_cache);

/* A request is sent, and has ended.  If it failed, it wrote no @blocks. */
void rc_speed_note_start(struct rc_speed *speed);
void rc_speed_note_end(struct rc_speed *speed, unsigned int blocks);

/* All requests have ended, and no more are about to be sent. */
void rc_speed_note_idle(struct rc_speed *speed);

/* How long @amount would take, in nanoseconds. */
static inline u64 rc_speed_time(struct rc_speed *speed, struct rc_write_amount amount)
{
	unsigned long runs = min(amount.runs, amount.blocks);
	u32 block_ns = READ_ONCE(speed->block_ns), run_ns = READ_ONCE(speed->run_ns);

	return (u64)runs * max(run_ns, block_ns) + (u64)(amount.blocks - runs) * block_ns;
}

#endif
