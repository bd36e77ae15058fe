/* SPDX-License-Identifier: GPL-2.0 */
/* The timer that ages reference bits. */
#ifndef RC_CACHE_AGING_H
#define RC_CACHE_AGING_H

#include <linux/timer.h>

#include "../counters.h"

struct rc_aging {
	u32 generation;
	bool asleep;		/* stopped for want of traffic */

	spinlock_t lock;	/* protects writes to all fields; taken in the timer */
	struct timer_list timer;
	unsigned long interval;	/* in jiffies; 0 is off */
	u64 tick_traffic;	/* accesses that it takes to earn a tick */
	u64 traffic_at_tick;
	u64 traffic_at_expiry;
	struct rc_counters *counters;
};

/* The timer starts out off.  It learns of traffic from @counters. */
void rc_aging_init(struct rc_aging *aging, struct rc_counters *counters);

/* May block.  With @ms 0, the timer has stopped for good when this returns. */
void rc_aging_set_interval(struct rc_aging *aging, unsigned int ms);

/* Put each tick off until there have been @accesses.  Process context. */
void rc_aging_set_tick_traffic(struct rc_aging *aging, u64 accesses);

/* Wake a timer that is asleep.  Process context. */
void rc_aging_restart(struct rc_aging *aging);

static inline u32 rc_aging_generation(struct rc_aging *aging)
{
	return READ_ONCE(aging->generation);
}

/* Call for each request, in process context. */
static inline void rc_aging_note_traffic(struct rc_aging *aging)
{
	lockdep_assert(in_task());
	if (unlikely(READ_ONCE(aging->asleep)))
		rc_aging_restart(aging);
}

#endif
