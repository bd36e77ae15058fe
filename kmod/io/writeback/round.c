// SPDX-License-Identifier: GPL-2.0
/*
 * All the flushes that are waiting are served by one round: make every dirty
 * block due, write the due ones, flush the origin.
 */
#include "batch.h"
#include "loss.h"
#include "round.h"

#define RC_FIRST_BACKOFF	(HZ / 10)
/* A flush gives up on an origin that has done nothing but fail for this long. */
#define RC_DEAD_ORIGIN_TIME	(10 * HZ)

struct round {
	bool from_above;	/* as in struct rc_flush, of any that it serves */
	bool abandon;
	bool paused;		/* when it began to write */
};

static bool origin_dead(struct rc_writeback *wb)
{
	return atomic_read(&wb->failures) &&
	       time_after(jiffies, READ_ONCE(wb->last_success) + RC_DEAD_ORIGIN_TIME);
}

/* Afterwards nothing is in flight, and each due block is written or on RC_DIRTY_FAILED. */
static void write_due(struct rc_writeback *wb, const struct rc_batch *batch)
{
	while (rc_dirty_any(wb->cache, RC_DIRTY_DUE) && !(batch->stop && batch->stop(wb))) {
		if (rc_batch_write(wb, batch))
			continue;

		/* What is left is being written already, or is fenced. */
		if (atomic_read(&wb->in_flight))
			rc_batch_wait(wb, 0);
		else
			schedule_timeout_idle(1);
	}
	rc_batch_wait(wb, 0);
	rc_dirty_fail_due(wb->cache);
}

bool rc_round_check_health(struct rc_writeback *wb)
{
	bool failing = rc_dirty_any(wb->cache, RC_DIRTY_FAILED);

	lockdep_assert(rc_is_flusher(wb));
	if (failing == test_bit(RC_WB_FAILING, &wb->flags))
		return failing;

	assign_bit(RC_WB_FAILING, &wb->flags, failing);
	if (failing) {
		DMERR_LIMIT("%s: the origin fails writes; dirty data is kept and retried",
			    wb->name);
		wb->backoff = RC_FIRST_BACKOFF;
		wb->retry_at = jiffies + wb->backoff;
	} else {
		DMINFO_LIMIT("%s: no dirty data is stuck any more", wb->name);
		wb->resume_key = 0;
	}
	if (wb->health_changed)
		wb->health_changed(wb);
	return failing;
}

/* Returns true if any dirty data is stuck. */
static bool write_everything(struct rc_writeback *wb, const struct round *round)
{
	struct rc_batch batch = {
		.from = RC_DIRTY_DUE,
		.max_blocks = ULONG_MAX,
		.urgent = true,
		.stop = round->abandon ? NULL : origin_dead,
	};

	/* Another table may be in charge of the origin by now. */
	if (round->paused) {
		rc_batch_wait(wb, 0);
		return rc_dirty_count(wb->cache);
	}

	rc_batch_reset_failures(wb);
	rc_dirty_move(wb->cache, RC_DIRTY_FAILED, RC_DIRTY_DUE);
	rc_dirty_move(wb->cache, RC_DIRTY_PENDING, RC_DIRTY_DUE);
	write_due(wb, &batch);

	/* Once more, each alone, for the blocks that only shared a bio with a bad sector. */
	batch.singly = true;
	rc_dirty_move(wb->cache, RC_DIRTY_FAILED, RC_DIRTY_DUE);
	write_due(wb, &batch);
	return rc_round_check_health(wb);
}

/* Afterwards too, since there is no telling which medium the flush met. */
static int flush_origin(struct rc_origin *origin)
{
	int err = rc_origin_changed(origin) ? -EIO : blkdev_issue_flush(origin->bdev);

	return rc_origin_check(origin) == RC_ORIGIN_CHANGED ? -EIO : err;
}

/*
 * An origin may report lost data to one flush only, as a loop device does.  If
 * that was one of the cache's own, the error is kept for the next from above.
 */
static blk_status_t make_durable(struct rc_writeback *wb, const struct round *round)
{
	unsigned long *flags = &wb->flags;
	bool failed = write_everything(wb, round);
	int err = 0;

	/* What did get there deserves to be durable, even if the rest is stuck. */
	if (!failed || test_bit(RC_WB_UNFLUSHED, flags)) {
		/* While this is set, flushes from above come here. */
		set_bit(RC_WB_UNFLUSHED, flags);
		err = flush_origin(wb->origin);
		if (err) {
			DMERR_LIMIT("%s: the origin failed a flush, and may have lost data",
				    wb->name);
			rc_count(&wb->cache->counters, RC_ORIGIN_ERRORS, 1);
			set_bit(RC_WB_OWES_ERROR, flags);
		}
	}
	if (round->from_above && test_and_clear_bit(RC_WB_OWES_ERROR, flags))
		failed = true;

	assign_bit(RC_WB_UNFLUSHED, flags, err);
	return errno_to_blk_status(err ?: failed ? -EIO : 0);
}

/* Unless it was paused, the round has tried every block that is on RC_DIRTY_FAILED. */
static blk_status_t abandon_stuck_data(struct rc_writeback *wb, const struct round *round)
{
	if (round->paused || rc_writeback_paused(wb))
		return rc_dirty_none(wb->cache) ? BLK_STS_OK : BLK_STS_IOERR;

	rc_loss_give_up(wb, 0);
	clear_bit(RC_WB_OWES_ERROR, &wb->flags);
	rc_round_check_health(wb);
	return BLK_STS_OK;
}

void rc_round_serve_flushes(struct rc_writeback *wb)
{
	struct round round = {};
	struct rc_flush *flush, *next;
	blk_status_t status;
	LIST_HEAD(flushes);

	lockdep_assert(rc_is_flusher(wb));
	spin_lock_irq(&wb->lock);
	list_splice_init(&wb->flushes, &flushes);
	spin_unlock_irq(&wb->lock);

	list_for_each_entry(flush, &flushes, list) {
		round.from_above |= flush->from_above;
		round.abandon |= flush->abandon;
	}
	round.paused = rc_writeback_paused(wb);
	status = make_durable(wb, &round);
	list_for_each_entry_safe(flush, next, &flushes, list)
		flush->done(flush, flush->abandon ? abandon_stuck_data(wb, &round) : status);
}
