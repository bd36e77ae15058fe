// SPDX-License-Identifier: GPL-2.0
/*
 * A flush waits for all dirty data, so that is bounded twice: by a share of the
 * cache, and by the time that the origin needs to write it.
 *
 * Small writes that meet either limit go through to the origin.  Bulk writes, which
 * are large or come in a row as the page cache's do, would fill the origin's queue
 * and hold up the flush there instead.  So they wait here, short of the time limit,
 * and are let in as write-back makes room.  All are let go when it fails or stops.
 */
#include "kick.h"
#include "throttle.h"

/* In sixteenths of the time limit.  The rest is for errors of estimate, and the flush itself. */
#define RC_FULL			12
#define RC_FULL_FOR_BULK	11
#define RC_BACKGROUND		6
#define RC_PATIENCE		4
#define RC_IN_FLIGHT		2

/* With less in flight, a distant origin would never show what it can do. */
#define RC_MIN_IN_FLIGHT_BLOCKS	(SZ_2M >> PAGE_SHIFT)

#define RC_MIN_BUSY_DEPTH	8U

/* The shards' unused quotas may hold this fraction of a limit. */
#define RC_QUOTA_SHARE		32
#define RC_MAX_QUOTA_BATCH	32

/* In nanoseconds. */
static u64 budget(struct rc_writeback *wb, unsigned int sixteenths)
{
	unsigned int ms = READ_ONCE(wb->time_limit_ms);

	return ms ? (u64)ms * (NSEC_PER_MSEC / 16) * sixteenths : U64_MAX;
}

static u64 dirty_time(struct rc_writeback *wb)
{
	return rc_speed_time(&wb->speed, rc_dirty_amount(wb->cache));
}

static unsigned int quota_batch(struct rc_writeback *wb, unsigned long limit)
{
	u64 blocks = min_t(u64, limit, div_u64(budget(wb, RC_FULL), READ_ONCE(wb->speed.run_ns)));

	return clamp_t(u64, div_u64(blocks, RC_QUOTA_SHARE * wb->cache->nr_shards), 1,
		       RC_MAX_QUOTA_BATCH);
}

bool __rc_writeback_reserve(struct rc_writeback *wb, struct rc_cursor *cursor)
{
	unsigned long limit = READ_ONCE(wb->dirty_limit);
	unsigned int batch = quota_batch(wb, limit);
	u64 time = dirty_time(wb);
	long before = -1;

	lockdep_assert_held(&cursor->shard->lock);
	if (time > budget(wb, RC_BACKGROUND) && !test_bit(RC_WB_NEAR_LIMIT, &wb->flags))
		set_bit(RC_WB_NEAR_LIMIT, &wb->flags);
	if (time < budget(wb, RC_FULL))
		before = rc_cursor_take_dirty_quota(cursor, batch, limit);

	if ((before >= 0 && before + batch > READ_ONCE(wb->background_limit)) ||
	    time > budget(wb, RC_BACKGROUND))
		rc_flusher_kick(wb);
	else if (!before)
		rc_flusher_start_polling(wb);
	return before >= 0;
}

/* So many writes going through keep the origin busy by themselves. */
static int busy_with_writers(struct rc_writeback *wb)
{
	return max(rc_origin_depth(wb->origin) / 2, RC_MIN_BUSY_DEPTH);
}

void rc_writeback_end_through(struct rc_writeback *wb)
{
	if (atomic_dec_return(&wb->going_through) == busy_with_writers(wb) - 1)
		rc_flusher_kick(wb);
}

unsigned long rc_throttle_excess(struct rc_writeback *wb)
{
	unsigned long limit = READ_ONCE(wb->background_limit);
	unsigned long in_flight = atomic_long_read(&wb->blocks_in_flight);
	u64 time = dirty_time(wb), allowed = budget(wb, RC_BACKGROUND);
	unsigned long dirty = rc_dirty_count(wb->cache), margin = 0;

	if (atomic_read(&wb->going_through) >= busy_with_writers(wb) &&
	    list_empty_careful(&wb->throttled))
		return 0;

	if (time > allowed) {
		limit = min_t(u64, limit, mul_u64_u64_div_u64(dirty, allowed, time));
		margin = limit >= 2 * RC_SAMPLE_BLOCKS ? RC_SAMPLE_BLOCKS : 0;
	}
	dirty -= min(dirty, in_flight);

	/* Some more, not to be back at once. */
	return dirty > limit ? dirty - limit + max(margin, limit / 8) : 0;
}

bool rc_throttle_queue_is_long(struct rc_writeback *wb)
{
	struct rc_write_amount amount = { .blocks = atomic_long_read(&wb->blocks_in_flight) };

	return amount.blocks >= RC_MIN_IN_FLIGHT_BLOCKS &&
	       rc_speed_time(&wb->speed, amount) >= budget(wb, RC_IN_FLIGHT);
}

static u64 time_of(struct rc_writeback *wb, const struct rc_throttled *write)
{
	struct rc_write_amount amount = { .blocks = rc_key_of(write->end - 1) -
						    rc_key_of(write->start) + 1 };

	return rc_speed_time(&wb->speed, amount);
}

/* Below the background limit nothing is written, so waiting would bring nothing. */
static bool must_wait(struct rc_writeback *wb, u64 dirty, const struct rc_throttled *write)
{
	return dirty > budget(wb, RC_BACKGROUND) &&
	       dirty + time_of(wb, write) > budget(wb, RC_FULL_FOR_BULK);
}

/* Is it large, with the writes that it continues? */
static bool is_bulk(struct rc_writeback *wb, const struct rc_throttled *write)
{
	struct rc_write_stream *stream = wb->streams;

	lockdep_assert_held(&wb->lock);
	while (stream < wb->streams + RC_NR_WRITE_STREAMS && stream->end != write->start)
		stream++;
	if (stream == wb->streams + RC_NR_WRITE_STREAMS) {
		stream = &wb->streams[wb->next_stream++ % RC_NR_WRITE_STREAMS];
		stream->start = write->start;
	}
	stream->end = write->end;
	return stream->end - stream->start > RC_SMALL_WRITE_SECTORS;
}

/*
 * The page cache can queue minutes of writes, and a log or a journal must not stand
 * behind them.  Each lets one of those go first, so that neither kind starves.  Lock held.
 */
static void enqueue(struct rc_writeback *wb, struct rc_throttled *write)
{
	struct list_head *previous = wb->throttled.prev;

	lockdep_assert_held(&wb->lock);
	if (list_empty(&wb->throttled))
		wb->head_since = jiffies;
	if (write->sync && previous != wb->last_sync)
		previous = wb->last_sync->next;
	list_add(&write->list, previous);
	if (write->sync)
		wb->last_sync = &write->list;
}

bool rc_writeback_throttle(struct rc_writeback *wb, struct rc_throttled *write)
{
	bool waits;

	if (rc_writeback_failing(wb) ||
	    (list_empty_careful(&wb->throttled) && !must_wait(wb, dirty_time(wb), write)))
		return false;

	spin_lock_irq(&wb->lock);
	waits = is_bulk(wb, write);
	if (waits)
		enqueue(wb, write);
	spin_unlock_irq(&wb->lock);
	if (waits)
		rc_flusher_kick(wb);
	return waits;
}

/* Small writes can take all the room that write-back makes. */
static bool head_is_overdue(struct rc_writeback *wb)
{
	lockdep_assert_held(&wb->lock);
	return jiffies_to_nsecs(jiffies - wb->head_since) > budget(wb, RC_PATIENCE);
}

void rc_throttle_wake(struct rc_writeback *wb, bool all)
{
	struct rc_throttled *write, *next;
	unsigned long flags;
	u64 dirty;

	if (list_empty_careful(&wb->throttled))
		return;

	spin_lock_irqsave(&wb->lock, flags);
	dirty = dirty_time(wb);
	list_for_each_entry_safe(write, next, &wb->throttled, list) {
		if (!all && must_wait(wb, dirty, write) && !head_is_overdue(wb))
			break;
		wb->head_since = jiffies;
		dirty += time_of(wb, write);
		if (wb->last_sync == &write->list)
			wb->last_sync = &wb->throttled;
		list_del(&write->list);
		write->wake(write);
	}
	spin_unlock_irqrestore(&wb->lock, flags);
}
