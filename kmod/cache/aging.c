// SPDX-License-Identifier: GPL-2.0
/*
 * A tick is one increment of the generation; blocks and policies catch up when
 * they are next looked at (policy/node.h).  The timer skips the tick until
 * there has been enough traffic to tell used blocks from unused ones, and
 * stops altogether after an interval without any.
 */
#include "../compat.h"
#include "aging.h"

static void aging_expired(struct timer_list *timer)
{
	struct rc_aging *aging = container_of(timer, struct rc_aging, timer);
	u64 traffic = rc_counters_traffic(aging->counters);

	spin_lock(&aging->lock);
	if (!aging->interval)
		goto unlock;

	if (traffic - aging->traffic_at_tick >= aging->tick_traffic) {
		aging->traffic_at_tick = traffic;
		WRITE_ONCE(aging->generation, aging->generation + 1);
	}

	if (traffic == aging->traffic_at_expiry)
		WRITE_ONCE(aging->asleep, true);
	else
		mod_timer(timer, jiffies + aging->interval);
	aging->traffic_at_expiry = traffic;
unlock:
	spin_unlock(&aging->lock);
}

void rc_aging_init(struct rc_aging *aging, struct rc_counters *counters)
{
	spin_lock_init(&aging->lock);
	timer_setup(&aging->timer, aging_expired, 0);
	aging->counters = counters;
}

void rc_aging_restart(struct rc_aging *aging)
{
	spin_lock_bh(&aging->lock);
	if (aging->asleep) {
		WRITE_ONCE(aging->asleep, false);
		mod_timer(&aging->timer, jiffies + aging->interval);
	}
	spin_unlock_bh(&aging->lock);
}

void rc_aging_set_interval(struct rc_aging *aging, unsigned int ms)
{
	might_sleep();
	spin_lock_bh(&aging->lock);
	WRITE_ONCE(aging->interval, 0);
	WRITE_ONCE(aging->asleep, false);
	spin_unlock_bh(&aging->lock);

	timer_delete_sync(&aging->timer);

	spin_lock_bh(&aging->lock);
	WRITE_ONCE(aging->interval, msecs_to_jiffies(ms));
	WRITE_ONCE(aging->asleep, ms != 0);
	spin_unlock_bh(&aging->lock);
}

void rc_aging_set_tick_traffic(struct rc_aging *aging, u64 accesses)
{
	lockdep_assert(in_task());
	spin_lock_bh(&aging->lock);
	aging->tick_traffic = accesses;
	spin_unlock_bh(&aging->lock);
}
