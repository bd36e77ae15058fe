// SPDX-License-Identifier: GPL-2.0
/*
 * The flusher.  Flushes come first (round.c).  In between, it retries what has
 * failed, and writes the oldest blocks if there are too many or they are too old.
 */
#include "batch.h"
#include "kick.h"
#include "loss.h"
#include "round.h"
#include "throttle.h"

#define RC_MAX_BACKOFF		(4 * HZ)
/* A retry stops at this many failures in a row.  The next begins where it stopped. */
#define RC_RETRY_FAILURES	64

static bool flush_waiting(struct rc_writeback *wb)
{
	return !list_empty_careful(&wb->flushes);
}

static bool background_must_yield(struct rc_writeback *wb)
{
	return flush_waiting(wb) || test_bit(RC_WB_PAUSED, &wb->flags) ||
	       atomic_read(&wb->failures) >= RC_RETRY_FAILURES;
}

static unsigned int retry_failed(struct rc_writeback *wb)
{
	const struct rc_batch batch = {
		.from = RC_DIRTY_FAILED,
		.max_blocks = ULONG_MAX,
		.stop = background_must_yield,
	};
	unsigned int started;

	if (!test_bit(RC_WB_FAILING, &wb->flags) ||
	    time_before(jiffies, wb->retry_at))
		return 0;

	started = rc_batch_write(wb, &batch);
	rc_batch_wait(wb, 0);
	/* If the origin is well again, go straight on with the rest. */
	if (!started || atomic_read(&wb->failures)) {
		wb->backoff = min_t(unsigned long, 2 * wb->backoff, RC_MAX_BACKOFF);
		wb->retry_at = jiffies + wb->backoff;
	}
	return started;
}

static unsigned int write_oldest(struct rc_writeback *wb)
{
	struct rc_batch batch = {
		.from = RC_DIRTY_PENDING,
		.max_blocks = ULONG_MAX,
		.stop = background_must_yield,
	};
	unsigned long excess = rc_throttle_excess(wb);

	if (test_bit(RC_WB_LOW_MEMORY, &wb->flags))
		batch.urgent = true;
	else if (excess)
		batch.max_blocks = excess;
	else
		batch.min_age = READ_ONCE(wb->expiry);
	return rc_batch_write(wb, &batch);
}

static bool has_cause_to_look(struct rc_writeback *wb)
{
	return !atomic_read_acquire(&wb->in_flight) || test_bit(RC_WB_KICKED, &wb->flags);
}

/* Returns true if there may be more to do. */
static bool write_in_background(struct rc_writeback *wb)
{
	unsigned int started;

	if (rc_writeback_paused(wb)) {
		rc_batch_wait(wb, 0);
		return false;
	}

	rc_batch_reset_failures(wb);
	started = retry_failed(wb);
	rc_batch_reset_failures(wb);
	started += write_oldest(wb);

	/* Only to judge the origin's health is its queue allowed to run dry. */
	if (rc_writeback_failing(wb) || rc_stuck_count(wb->cache)) {
		wait_event_idle(wb->progress,
				!atomic_read_acquire(&wb->in_flight) || flush_waiting(wb));
		if (!flush_waiting(wb))
			rc_round_check_health(wb);
		return started;
	}
	if (started)
		return true;
	if (!atomic_read_acquire(&wb->in_flight))
		return rc_stuck_count(wb->cache);

	wait_event_idle(wb->progress, has_cause_to_look(wb));
	return true;
}

/* Rounds can follow each other without a rest, and with no write-back whose end wakes anyone. */
static void serve_flushes(struct rc_writeback *wb)
{
	rc_round_serve_flushes(wb);
	if (rc_dirty_none(wb->cache))
		clear_bit(RC_WB_LOW_MEMORY, &wb->flags);
	rc_throttle_wake(wb, false);
}

static void run_flusher(struct work_struct *work)
{
	struct rc_writeback *wb = container_of(to_delayed_work(work), struct rc_writeback, work);
	unsigned long delay = rc_flusher_poll_interval(wb);

	do {
		/* Ordered, so that whatever prompted a kick that was left out is seen below. */
		test_and_clear_bit(RC_WB_KICKED, &wb->flags);
		if (flush_waiting(wb))
			serve_flushes(wb);
		cond_resched();
	} while (write_in_background(wb) || flush_waiting(wb));
	clear_bit(RC_WB_LOW_MEMORY, &wb->flags);
	clear_bit(RC_WB_NEAR_LIMIT, &wb->flags);
	rc_speed_note_idle(&wb->speed);
	rc_throttle_wake(wb, true);

	if (test_bit(RC_WB_FAILING, &wb->flags))
		delay = min(delay, wb->backoff);
	if (!rc_dirty_none(wb->cache) && !test_bit(RC_WB_PAUSED, &wb->flags))
		queue_delayed_work(wb->wq, &wb->work, delay);
}

void rc_writeback_await_progress(struct rc_writeback *wb, unsigned long dirty, long timeout)
{
	might_sleep();
	if (rc_writeback_can_progress(wb))
		wait_event_timeout(wb->progress, rc_dirty_count(wb->cache) < dirty, timeout);
}

static void look_again(struct rc_writeback *wb)
{
	if (rc_dirty_count(wb->cache))
		rc_flusher_kick(wb);
}

void rc_writeback_set_limits(struct rc_writeback *wb, unsigned long dirty,
			     unsigned long background)
{
	/* As with the vm.dirty_* sysctls, background writing always starts first. */
	if (background > dirty)
		background = dirty / 2;
	else if (background && background == dirty)
		background--;

	WRITE_ONCE(wb->dirty_limit, dirty);
	WRITE_ONCE(wb->background_limit, background);
	look_again(wb);
}

void rc_writeback_set_time_limit(struct rc_writeback *wb, unsigned int ms)
{
	WRITE_ONCE(wb->time_limit_ms, ms);
	look_again(wb);
}

void rc_writeback_set_expiry(struct rc_writeback *wb, unsigned int ms)
{
	WRITE_ONCE(wb->expiry, msecs_to_jiffies(ms));
	look_again(wb);
}

void rc_writeback_pause(struct rc_writeback *wb)
{
	might_sleep();
	set_bit(RC_WB_PAUSED, &wb->flags);
	flush_delayed_work(&wb->work);
}

void rc_writeback_resume(struct rc_writeback *wb)
{
	clear_bit(RC_WB_PAUSED, &wb->flags);
	look_again(wb);
}

int rc_writeback_init(struct rc_writeback *wb, struct rc_cache *cache, struct rc_origin *origin,
		      const enum rc_mode *mode, const char *name)
{
	wb->cache = cache;
	wb->origin = origin;
	wb->mode = mode;
	wb->name = name;
	init_waitqueue_head(&wb->progress);
	spin_lock_init(&wb->lock);
	INIT_LIST_HEAD(&wb->flushes);
	INIT_LIST_HEAD(&wb->throttled);
	wb->last_sync = &wb->throttled;
	rc_speed_init(&wb->speed, bdev_write_cache(origin->bdev));
	INIT_DELAYED_WORK(&wb->work, run_flusher);
	wb->wq = alloc_ordered_workqueue("rc-flush/%s", WQ_MEM_RECLAIM, wb->name);
	return wb->wq ? 0 : -ENOMEM;
}

void rc_writeback_exit(struct rc_writeback *wb)
{
	if (!wb->wq)
		return;

	rc_writeback_pause(wb);
	cancel_delayed_work_sync(&wb->work);
	destroy_workqueue(wb->wq);
	rc_dirty_move(wb->cache, RC_DIRTY_PENDING, RC_DIRTY_FAILED);
	rc_loss_give_up(wb, 0);
}
