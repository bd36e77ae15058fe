// SPDX-License-Identifier: GPL-2.0
/*
 * Flushes come first, and all that are waiting are served by one round: make
 * every dirty block due, write the due ones, flush the origin.  In between, the
 * flusher retries what has failed, and writes the oldest blocks if there are
 * too many or they are too old.
 */
#include "io.h"

#define RC_FIRST_BACKOFF	(HZ / 10)
#define RC_MAX_BACKOFF		(4 * HZ)
/* A retry stops at this many failures in a row.  The next begins where it stopped. */
#define RC_RETRY_FAILURES	64
/* A flush gives up on an origin that has done nothing but fail for this long. */
#define RC_DEAD_ORIGIN_TIME	(10 * HZ)

static bool flush_waiting(struct rc_io *io)
{
	return !list_empty_careful(&io->flusher.flushes);
}

static bool origin_dead(struct rc_io *io)
{
	return atomic_read(&io->writeback.failures) &&
	       time_after(jiffies, READ_ONCE(io->writeback.last_success) + RC_DEAD_ORIGIN_TIME);
}

static bool background_must_yield(struct rc_io *io)
{
	return flush_waiting(io) || test_bit(RC_FLUSHER_PAUSED, &io->flusher.flags) ||
	       atomic_read(&io->writeback.failures) >= RC_RETRY_FAILURES;
}

/* Afterwards nothing is in flight, and each due block is written or on RC_FAILED. */
static void write_due(struct rc_io *io)
{
	struct rc_batch batch = {
		.from = RC_DUE,
		.max_blocks = ULONG_MAX,
		.urgent = true,
		.stop = origin_dead,
	};

	while (rc_dirty_any(&io->cache, RC_DUE) && !origin_dead(io)) {
		if (rc_writeback_batch(io, &batch))
			continue;

		/* What is left is busy with our own writes, or with a caller's I/O, or fenced. */
		if (atomic_read(&io->writeback.in_flight))
			rc_writeback_wait(&io->writeback, 0);
		else if (batch.insistent)
			schedule_timeout_idle(1);
		else
			batch.insistent = true;
	}
	rc_writeback_wait(&io->writeback, 0);
	rc_dirty_move(&io->cache, RC_DUE, RC_FAILED);
}

/* Call with nothing in flight.  Returns true if any dirty data is stuck. */
static bool check_health(struct rc_io *io)
{
	struct rc_flusher *flusher = &io->flusher;
	bool failing = rc_dirty_any(&io->cache, RC_FAILED);

	if (failing == test_bit(RC_FLUSHER_FAILING, &flusher->flags))
		return failing;

	assign_bit(RC_FLUSHER_FAILING, &flusher->flags, failing);
	if (failing) {
		DMERR_LIMIT("%s: the origin fails writes; dirty data is kept and retried",
			    io->name);
		flusher->backoff = RC_FIRST_BACKOFF;
		flusher->retry_at = jiffies + flusher->backoff;
	} else {
		DMINFO_LIMIT("%s: the origin has taken the data that it refused", io->name);
	}
	if (io->health_changed)
		io->health_changed(io);
	return failing;
}

/* Returns true if any dirty data is stuck. */
static bool write_everything(struct rc_io *io)
{
	/* Another table may be in charge of the origin by now. */
	if (test_bit(RC_FLUSHER_PAUSED, &io->flusher.flags)) {
		rc_writeback_wait(&io->writeback, 0);
		return rc_dirty_count(&io->cache);
	}

	rc_writeback_start_round(&io->writeback);
	rc_dirty_move(&io->cache, RC_FAILED, RC_DUE);
	rc_dirty_move(&io->cache, RC_AGING, RC_DUE);
	write_due(io);

	/* Once more, each alone, for the blocks that only shared a bio with a bad sector. */
	rc_dirty_move(&io->cache, RC_FAILED, RC_DUE);
	write_due(io);
	return check_health(io);
}

/*
 * An origin may report lost data to one flush only, as a loop device does.  If
 * that was one of the cache's own, the error is kept for the next from above.
 */
static blk_status_t make_durable(struct rc_io *io, bool from_above)
{
	unsigned long *flags = &io->flusher.flags;
	bool failed = write_everything(io);
	int err = 0;

	/* What did get there deserves to be durable, even if the rest is stuck. */
	if (!failed || test_bit(RC_FLUSHER_UNFLUSHED, flags)) {
		/* While this is set, flushes from above come here. */
		set_bit(RC_FLUSHER_UNFLUSHED, flags);
		err = blkdev_issue_flush(io->origin.bdev);
		if (err) {
			DMERR_LIMIT("%s: the origin failed a flush, and may have lost data",
				    io->name);
			rc_count(&io->cache.counters, RC_ORIGIN_ERRORS, 1);
			set_bit(RC_FLUSHER_OWES_ERROR, flags);
		}
	}
	if (from_above && test_and_clear_bit(RC_FLUSHER_OWES_ERROR, flags))
		failed = true;

	assign_bit(RC_FLUSHER_UNFLUSHED, flags, err);
	return errno_to_blk_status(err ?: failed ? -EIO : 0);
}

static void serve_flushes(struct rc_io *io)
{
	struct rc_flush *flush, *next;
	bool from_above = false;
	blk_status_t status;
	LIST_HEAD(flushes);

	spin_lock(&io->flusher.lock);
	list_splice_init(&io->flusher.flushes, &flushes);
	spin_unlock(&io->flusher.lock);

	list_for_each_entry(flush, &flushes, list)
		from_above |= flush->from_above;
	status = make_durable(io, from_above);
	list_for_each_entry_safe(flush, next, &flushes, list)
		flush->done(flush, status);
}

static unsigned int retry_failed(struct rc_io *io)
{
	const struct rc_batch batch = {
		.from = RC_FAILED,
		.max_blocks = ULONG_MAX,
		.stop = background_must_yield,
	};
	struct rc_flusher *flusher = &io->flusher;
	unsigned int started;

	if (!test_bit(RC_FLUSHER_FAILING, &flusher->flags) ||
	    time_before(jiffies, flusher->retry_at))
		return 0;

	started = rc_writeback_batch(io, &batch);
	rc_writeback_wait(&io->writeback, 0);
	/* If the origin is well again, go straight on with the rest. */
	if (!started || atomic_read(&io->writeback.failures)) {
		flusher->backoff = min_t(unsigned long, 2 * flusher->backoff, RC_MAX_BACKOFF);
		flusher->retry_at = jiffies + flusher->backoff;
	}
	return started;
}

static unsigned int write_oldest(struct rc_io *io)
{
	struct rc_batch batch = {
		.from = RC_AGING,
		.max_blocks = ULONG_MAX,
		.stop = background_must_yield,
	};
	struct rc_flusher *flusher = &io->flusher;
	unsigned long limit = READ_ONCE(flusher->background_limit);
	unsigned long dirty = rc_dirty_count(&io->cache);

	if (test_bit(RC_FLUSHER_PRESSED, &flusher->flags))
		batch.urgent = true;
	else if (dirty > limit)
		batch.max_blocks = dirty - limit + limit / 8;	/* not to be back at once */
	else
		batch.min_age = READ_ONCE(flusher->expiry);
	return rc_writeback_batch(io, &batch);
}

/* Returns true if there may be more to do. */
static bool write_in_background(struct rc_io *io)
{
	struct rc_writeback *writeback = &io->writeback;
	unsigned int started;

	if (test_bit(RC_FLUSHER_PAUSED, &io->flusher.flags))
		return false;

	rc_writeback_start_round(writeback);
	started = retry_failed(io);
	rc_writeback_start_round(writeback);
	started += write_oldest(io);

	wait_event_idle(writeback->progress,
			!atomic_read_acquire(&writeback->in_flight) || flush_waiting(io));
	if (!flush_waiting(io))
		check_health(io);
	return started;
}

/* How often to look, while there is dirty data, for some that has expired. */
static unsigned long poll_interval(struct rc_flusher *flusher)
{
	return clamp_t(unsigned long, READ_ONCE(flusher->expiry) / 8, HZ / 50, HZ);
}

static void run_flusher(struct work_struct *work)
{
	struct rc_io *io = container_of(to_delayed_work(work), struct rc_io, flusher.work);
	struct rc_flusher *flusher = &io->flusher;
	unsigned long delay = poll_interval(flusher);

	/* Ordered, so that whatever prompted a kick that was left out is seen below. */
	test_and_clear_bit(RC_FLUSHER_KICKED, &flusher->flags);
	do {
		if (flush_waiting(io))
			serve_flushes(io);
		cond_resched();
	} while (write_in_background(io) || flush_waiting(io));
	clear_bit(RC_FLUSHER_PRESSED, &flusher->flags);

	if (test_bit(RC_FLUSHER_FAILING, &flusher->flags))
		delay = min(delay, flusher->backoff);
	if (rc_dirty_count(&io->cache) && !test_bit(RC_FLUSHER_PAUSED, &flusher->flags))
		queue_delayed_work(flusher->wq, &flusher->work, delay);
}

void rc_flusher_kick(struct rc_flusher *flusher)
{
	if (!test_and_set_bit(RC_FLUSHER_KICKED, &flusher->flags))
		mod_delayed_work(flusher->wq, &flusher->work, 0);
}

/* @flush->done() is called in the flusher, and must not wait for it. */
void rc_flusher_queue(struct rc_flusher *flusher, struct rc_flush *flush)
{
	struct rc_io *io = container_of(flusher, struct rc_io, flusher);

	spin_lock(&flusher->lock);
	list_add_tail(&flush->list, &flusher->flushes);
	spin_unlock(&flusher->lock);

	rc_flusher_kick(flusher);
	wake_up_all(&io->writeback.progress);
}

/* May one more block become dirty?  See rc_dirty_reserve(). */
bool rc_flusher_reserve(struct rc_io *io)
{
	struct rc_flusher *flusher = &io->flusher;
	unsigned long dirty = rc_dirty_reserve(&io->cache, READ_ONCE(flusher->dirty_limit));

	if (dirty > READ_ONCE(flusher->background_limit))
		rc_flusher_kick(flusher);
	else if (dirty == 1)
		queue_delayed_work(flusher->wq, &flusher->work, poll_interval(flusher));
	return dirty;
}

static void look_again(struct rc_io *io)
{
	if (rc_dirty_count(&io->cache))
		rc_flusher_kick(&io->flusher);
}

void rc_flusher_set_limits(struct rc_io *io, unsigned long dirty, unsigned long background)
{
	/* As with the vm.dirty_* sysctls, background writing always starts first. */
	if (background > dirty)
		background = dirty / 2;
	else if (background && background == dirty)
		background--;

	WRITE_ONCE(io->flusher.dirty_limit, dirty);
	WRITE_ONCE(io->flusher.background_limit, background);
	look_again(io);
}

void rc_flusher_set_expiry(struct rc_io *io, unsigned int ms)
{
	WRITE_ONCE(io->flusher.expiry, msecs_to_jiffies(ms));
	look_again(io);
}

/* Afterwards nothing is written back until rc_flusher_resume(). */
void rc_flusher_pause(struct rc_io *io)
{
	set_bit(RC_FLUSHER_PAUSED, &io->flusher.flags);
	flush_delayed_work(&io->flusher.work);
}

void rc_flusher_resume(struct rc_io *io)
{
	clear_bit(RC_FLUSHER_PAUSED, &io->flusher.flags);
	look_again(io);
}

int rc_flusher_init(struct rc_io *io)
{
	struct rc_flusher *flusher = &io->flusher;

	init_waitqueue_head(&io->writeback.progress);
	spin_lock_init(&flusher->lock);
	INIT_LIST_HEAD(&flusher->flushes);
	INIT_DELAYED_WORK(&flusher->work, run_flusher);
	flusher->wq = alloc_ordered_workqueue("rc-flush/%s", WQ_MEM_RECLAIM, io->name);
	return flusher->wq ? 0 : -ENOMEM;
}

/* Whatever is still dirty is lost. */
void rc_flusher_exit(struct rc_io *io)
{
	if (!io->flusher.wq)
		return;

	rc_flusher_pause(io);
	cancel_delayed_work_sync(&io->flusher.work);
	destroy_workqueue(io->flusher.wq);
	rc_io_abandon(io, 0);
}
