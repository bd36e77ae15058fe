// SPDX-License-Identifier: GPL-2.0
/* Flushes that the cache asks for itself, and waits for. */
#include "../../cache/evict.h"
#include "writeback.h"

struct awaited_flush {
	struct rc_flush flush;
	struct completion done;
	blk_status_t status;
};

static void end_awaited_flush(struct rc_flush *flush, blk_status_t status)
{
	struct awaited_flush *awaited = container_of(flush, struct awaited_flush, flush);

	awaited->status = status;
	complete(&awaited->done);
}

static int await_round(struct rc_writeback *wb, bool abandon)
{
	struct awaited_flush awaited = { .flush.done = end_awaited_flush };

	might_sleep();
	awaited.flush.abandon = abandon;
	init_completion(&awaited.done);
	rc_writeback_queue_flush(wb, &awaited.flush);
	/* Waking now and then keeps the hung-task check quiet during a long drain. */
	while (!wait_for_completion_io_timeout(&awaited.done, HZ))
		;
	return blk_status_to_errno(awaited.status);
}

int rc_writeback_flush(struct rc_writeback *wb)
{
	return await_round(wb, false);
}

int rc_writeback_abandon(struct rc_writeback *wb)
{
	int err;

	/* A write absorbed into a stuck block now could be lost without being tried. */
	rc_writeback_stop_absorbing(wb);
	rc_cache_barrier(wb->cache);
	err = await_round(wb, true);
	rc_writeback_start_absorbing(wb);
	return err;
}

int rc_writeback_drain(struct rc_writeback *wb)
{
	might_sleep();
	/* For the writes that were being absorbed. */
	rc_cache_barrier(wb->cache);
	if (!rc_dirty_none(wb->cache) || test_bit(RC_WB_UNFLUSHED, &wb->flags))
		return rc_writeback_flush(wb);
	return 0;
}
