// SPDX-License-Identifier: GPL-2.0
/*
 * Whatever was written while the origin was busy for some time puts an upper bound
 * on both costs, and they fall to that at once.  But a little that went quickly
 * may have gone into the disk's own cache, or a throttle's allowance for bursts,
 * so no sample counts as shorter than half a period.  The costs rise, in
 * proportion, when a whole period's work took longer than they say.
 *
 * That is slow to see that an origin is fast.  One with no write cache has stored
 * what it has answered, so a single burst is believed of it, up to a modest speed
 * and until the costs first have to rise.
 */
#include <linux/ktime.h>

#include "speed.h"

/* Until more is known: a slow spindle, and 8 MB/s. */
#define RC_FIRST_RUN_NS		(4 * NSEC_PER_MSEC)
#define RC_FIRST_BLOCK_NS	(PAGE_SIZE * (NSEC_PER_SEC / 8000000))

#define RC_BURST_REQUESTS	4
#define RC_BURST_BLOCK_NS	(PAGE_SIZE * (NSEC_PER_SEC / 200000000))

#define RC_PERIOD_NS		(250 * NSEC_PER_MSEC)
#define RC_LONGEST_NS		NSEC_PER_SEC
/* One stall of the origin says little. */
#define RC_MAX_RISE		4

void rc_speed_init(struct rc_speed *speed, bool has_write_cache)
{
	spin_lock_init(&speed->lock);
	speed->trust_bursts = !has_write_cache;
	speed->run_ns = RC_FIRST_RUN_NS;
	speed->block_ns = RC_FIRST_BLOCK_NS;
}

static void lower(u32 *cost, u64 time, unsigned long count, u32 least)
{
	u64 bound = max_t(u64, div64_ul(time, count), least);

	if (bound < *cost)
		WRITE_ONCE(*cost, bound);
}

static void lower_costs(struct rc_speed *speed)
{
	u64 time = max_t(u64, speed->busy_ns, RC_PERIOD_NS / 2);

	lockdep_assert_held(&speed->lock);
	lower(&speed->run_ns, time, speed->done.runs, 1);
	lower(&speed->block_ns, time, speed->done.blocks, 1);
}

/* The cost takes on its @share of the @expected time, scaled to the @actual one. */
static u32 raised(u32 cost, u64 share, u64 expected, u64 actual)
{
	u64 rise = mul_u64_u64_div_u64(cost, actual - expected, expected);

	return min_t(u64, cost + mul_u64_u64_div_u64(rise, share, expected), RC_LONGEST_NS);
}

static void end_period(struct rc_speed *speed, u64 now)
{
	u64 expected = rc_speed_time(speed, speed->done);
	u64 for_runs = (u64)speed->done.runs * max(speed->run_ns, speed->block_ns);
	u64 actual = min(speed->busy_ns, RC_MAX_RISE * expected);

	lockdep_assert_held(&speed->lock);
	if (speed->busy_ns >= RC_PERIOD_NS / 2 && actual > expected) {
		speed->trust_bursts = false;
		WRITE_ONCE(speed->run_ns, raised(max(speed->run_ns, speed->block_ns), for_runs,
						 expected, actual));
		WRITE_ONCE(speed->block_ns,
			   raised(speed->block_ns, expected - for_runs, expected, actual));
	}
	speed->period_start = now;
	speed->busy_ns = 0;
	speed->done = (struct rc_write_amount) {};
}

void rc_speed_note_start(struct rc_speed *speed)
{
	unsigned long flags;

	spin_lock_irqsave(&speed->lock, flags);
	if (!speed->in_flight++) {
		u64 now = ktime_get_ns();

		if (!speed->burst.runs)
			speed->burst_start = now;
		if (now - speed->period_start >= RC_PERIOD_NS)
			end_period(speed, now);
		speed->last_event = now;
	}
	spin_unlock_irqrestore(&speed->lock, flags);
}

void rc_speed_note_end(struct rc_speed *speed, unsigned int blocks)
{
	unsigned long flags;
	u64 now;

	spin_lock_irqsave(&speed->lock, flags);
	now = ktime_get_ns();
	speed->in_flight--;
	if (blocks) {
		speed->busy_ns += now - speed->last_event;
		speed->done.runs++;
		speed->done.blocks += blocks;
		speed->burst.runs++;
		speed->burst.blocks += blocks;
		lower_costs(speed);
	}
	speed->last_event = now;

	/* With much still in flight, the time so far was partly spent on that. */
	if (now - speed->period_start >= RC_PERIOD_NS && speed->done.runs >= speed->in_flight)
		end_period(speed, now);
	spin_unlock_irqrestore(&speed->lock, flags);
}

void rc_speed_note_idle(struct rc_speed *speed)
{
	unsigned long flags;
	bool is_sample;
	u64 time;

	spin_lock_irqsave(&speed->lock, flags);
	time = speed->last_event - speed->burst_start;
	is_sample = speed->burst.blocks >= RC_SAMPLE_BLOCKS;
	if (speed->trust_bursts && (is_sample || speed->burst.runs >= RC_BURST_REQUESTS))
		lower(&speed->run_ns, time, speed->burst.runs, RC_BURST_BLOCK_NS);
	if (speed->trust_bursts && is_sample)
		lower(&speed->block_ns, time, speed->burst.blocks, RC_BURST_BLOCK_NS);
	speed->burst = (struct rc_write_amount) {};
	spin_unlock_irqrestore(&speed->lock, flags);
}
