/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Write-back: all that the rest of the module may ask of it.
 *
 * The flusher decides when dirty data is written.  It is a single work item, so
 * write-back has one author: once the flusher has seen nothing in flight,
 * nothing is.
 */
#ifndef RC_IO_WRITEBACK_WRITEBACK_H
#define RC_IO_WRITEBACK_WRITEBACK_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include "../../cache/dirty.h"
#include "../mode.h"
#include "../origin/origin.h"
#include "speed.h"

#define RC_SPARE_KEYS	256
#define RC_NR_WRITE_STREAMS	8

/* A request to make every write that has completed durable. */
struct rc_flush {
	struct list_head list;
	void (*done)(struct rc_flush *flush, blk_status_t status);
	bool from_above;	/* a caller's bio, not the cache's own */
	bool abandon;		/* give up what the origin refuses */
};

/* A bulk write that waits for room.  wake() runs in any context, under a spinlock. */
struct rc_throttled {
	struct list_head list;
	sector_t start, end;
	bool sync;		/* somebody is waiting for it */
	void (*wake)(struct rc_throttled *throttled);
};

enum rc_writeback_flag {
	RC_WB_KICKED,		/* the flusher will run again without a further kick */
	RC_WB_LOW_MEMORY,	/* write everything, and absorb nothing */
	RC_WB_NEAR_LIMIT,	/* of time, since the flusher last came to rest */
	RC_WB_PAUSED,		/* the device is suspended: write nothing */
	RC_WB_FAILING,		/* some dirty data has been refused by the origin */
	RC_WB_UNFLUSHED,	/* the origin may hold data of ours that is not durable */
	RC_WB_OWES_ERROR,	/* the origin failed a flush, and nobody above was told */
};

/* Only this folder uses the fields, but for health_changed. */
struct rc_writeback {
	struct rc_cache *cache;
	struct rc_origin *origin;
	const enum rc_mode *mode;
	const char *name;

	/* Optional.  Dirty data has begun or ceased to be stuck.  Must not wait for I/O. */
	void (*health_changed)(struct rc_writeback *wb);

	unsigned long flags;
	atomic_t absorb_stops;		/* while there are any, no write is absorbed */
	unsigned long dirty_limit;	/* in blocks */
	unsigned long background_limit;
	unsigned int time_limit_ms;	/* 0 is none */
	unsigned long expiry;		/* in jiffies */

	struct workqueue_struct *wq;
	struct delayed_work work;

	/* The work item's own. */
	unsigned long backoff;
	unsigned long retry_at;
	u64 resume_key;			/* where errors last cut a batch short */

	struct rc_speed speed;

	/* Protects the two queues and the streams. */
	spinlock_t lock ____cacheline_aligned_in_smp;
	struct list_head flushes;
	struct list_head throttled;
	struct list_head *last_sync;	/* of those, or the list itself */
	unsigned long head_since;	/* when the first of those became so */
	struct rc_write_stream {
		sector_t start, end;
	} streams[RC_NR_WRITE_STREAMS];		/* of recent writes near the limit */
	unsigned int next_stream;

	atomic_t in_flight ____cacheline_aligned_in_smp;	/* transfers */
	atomic_long_t blocks_in_flight;
	atomic_t going_through;		/* transfers of callers' writes, in writeback mode */
	wait_queue_head_t progress;	/* woken as each transfer ends, and by a kick */

	/* Since the last success, or the last rc_batch_reset_failures(). */
	atomic_t failures;
	unsigned long last_success;
	atomic_t recovered;		/* lone retries that succeeded since the last failure */

	u64 spare_keys[RC_SPARE_KEYS];	/* a batch that needs no allocation */
};

/* These may block. */

/* Returns 0 or -ENOMEM.  rc_writeback_exit() gives up, and logs, what is still dirty. */
int rc_writeback_init(struct rc_writeback *wb, struct rc_cache *cache, struct rc_origin *origin,
		      const enum rc_mode *mode, const char *name);
void rc_writeback_exit(struct rc_writeback *wb);

/* Afterwards nothing is written back until rc_writeback_resume(). */
void rc_writeback_pause(struct rc_writeback *wb);
void rc_writeback_resume(struct rc_writeback *wb);

/* Returns 0 when every write that has completed is durable, or the origin's error. */
int rc_writeback_flush(struct rc_writeback *wb);

/*
 * As rc_writeback_flush(), when the caller has seen to it that no more writes are
 * absorbed.  An origin that is owed nothing is not touched, as it may be gone or suspended.
 */
int rc_writeback_drain(struct rc_writeback *wb);

/*
 * Try all dirty data once more, however long that takes, and give up, and log, what
 * the origin refuses.  Returns 0, or -EIO if it is paused with data dirty.
 */
int rc_writeback_abandon(struct rc_writeback *wb);

/*
 * Call @visit for each range of stuck sectors, in order and merged.  Returns 0
 * or -ENOMEM.
 */
int rc_writeback_list_stuck(struct rc_writeback *wb,
			    void (*visit)(sector_t start, sector_t end, void *context),
			    void *context);

/* Move the stuck data, and any error that is owed, between two that are paused. */
void rc_writeback_hand_over(struct rc_writeback *from, struct rc_writeback *to);

/* Wait up to @timeout jiffies for fewer than @dirty blocks to be dirty, if there is hope. */
void rc_writeback_await_progress(struct rc_writeback *wb, unsigned long dirty, long timeout);

/* The rest do not block, and are for process context. */

/* In blocks: the most that may be dirty, and where background writing starts. */
void rc_writeback_set_limits(struct rc_writeback *wb, unsigned long dirty,
			     unsigned long background);

/* No more is to be dirty than the origin can write in @ms, unless that is 0. */
void rc_writeback_set_time_limit(struct rc_writeback *wb, unsigned int ms);

/* How long data may stay dirty. */
void rc_writeback_set_expiry(struct rc_writeback *wb, unsigned int ms);

/* @flush->done() is called in the flusher, and must not wait for it. */
void rc_writeback_queue_flush(struct rc_writeback *wb, struct rc_flush *flush);

/* Have all dirty data written, so that its memory can be reclaimed. */
void rc_writeback_low_memory(struct rc_writeback *wb);

/* Such a write adds little to the origin's queue, and somebody is likely to be waiting. */
#define RC_SMALL_WRITE_SECTORS (SZ_32K >> SECTOR_SHIFT)

/* Is it worth asking rc_writeback_throttle() about a write of @sectors? */
static inline bool rc_writeback_may_throttle(struct rc_writeback *wb, unsigned int sectors)
{
	return sectors > RC_SMALL_WRITE_SECTORS || test_bit(RC_WB_NEAR_LIMIT, &wb->flags);
}

/* Returns true if @write has to wait, and may then be woken at any time. */
bool rc_writeback_throttle(struct rc_writeback *wb, struct rc_throttled *write);

/* A transfer of a write that was not absorbed is sent; and has ended, in any context. */
static inline void rc_writeback_begin_through(struct rc_writeback *wb)
{
	atomic_inc(&wb->going_through);
}

void rc_writeback_end_through(struct rc_writeback *wb);

bool __rc_writeback_reserve(struct rc_writeback *wb, struct rc_cursor *cursor);

/* May the block at @cursor become dirty?  If so it must, under this hold of the lock. */
static inline bool rc_writeback_reserve(struct rc_writeback *wb, struct rc_cursor *cursor)
{
	return rc_shard_has_dirty_quota(cursor->shard) || __rc_writeback_reserve(wb, cursor);
}

/* May writes be absorbed?  Binding only under a shard's lock, which every drain takes. */
static inline bool rc_writeback_absorbing(struct rc_writeback *wb)
{
	return !atomic_read(&wb->absorb_stops) && !test_bit(RC_WB_LOW_MEMORY, &wb->flags);
}

/* Stops nest: each needs its own start. */
static inline void rc_writeback_stop_absorbing(struct rc_writeback *wb)
{
	atomic_inc(&wb->absorb_stops);
}

static inline void rc_writeback_start_absorbing(struct rc_writeback *wb)
{
	atomic_dec(&wb->absorb_stops);
}

/* Is any dirty data stuck? */
static inline bool rc_writeback_failing(struct rc_writeback *wb)
{
	return test_bit(RC_WB_FAILING, &wb->flags);
}

static inline bool rc_is_flusher(struct rc_writeback *wb)
{
	return current_work() == &wb->work.work;
}

static inline bool rc_writeback_paused(struct rc_writeback *wb)
{
	return test_bit(RC_WB_PAUSED, &wb->flags);
}

/* Is it neither paused, nor meeting nothing but errors? */
static inline bool rc_writeback_can_progress(struct rc_writeback *wb)
{
	return !rc_writeback_paused(wb) && !atomic_read(&wb->failures);
}

/* Must a flush be queued here, even with nothing dirty?  Any context. */
static inline bool rc_writeback_owes_flush(struct rc_writeback *wb)
{
	return READ_ONCE(wb->flags) & (BIT(RC_WB_UNFLUSHED) | BIT(RC_WB_OWES_ERROR));
}

/* A flush was acknowledged without being done, so the next drain must make up for it. */
static inline void rc_writeback_skip_flush(struct rc_writeback *wb)
{
	set_bit(RC_WB_UNFLUSHED, &wb->flags);
}

#endif
