// SPDX-License-Identifier: GPL-2.0
/* Flushes, from a caller's bio or from within. */
#include "transfer.h"

static void end_flush_request(struct rc_flush *flush, blk_status_t status)
{
	struct rc_request *request = container_of(flush, struct rc_request, flush);

	request->status = status;
	rc_request_put(request);
}

static void hand_to_flusher(struct rc_request *request)
{
	request->flush.done = end_flush_request;
	request->flush.from_above = true;
	rc_flusher_queue(&request->io->flusher, &request->flush);
}

static bool flusher_has_a_say(struct rc_io *io)
{
	return READ_ONCE(io->flusher.flags) &
	       (BIT(RC_FLUSHER_UNFLUSHED) | BIT(RC_FLUSHER_OWES_ERROR));
}

/* Pairs with finish_writeback(), which sets RC_FLUSHER_UNFLUSHED before it lowers the count. */
static bool all_written(struct rc_io *io)
{
	return !atomic_long_read_acquire(&io->cache.dirty_count);
}

/* A flush of the flusher's may have overtaken this one, and been given its error. */
static void finish_passed_on_flush(struct rc_transfer *transfer)
{
	if (transfer->bio.bi_status || !flusher_has_a_say(transfer->io))
		return;

	atomic_inc(&transfer->request->pending);
	rc_request_defer(transfer->request);
}

void rc_submit_flush(struct rc_io *io, struct bio *bio, struct rc_request *request)
{
	rc_request_init(request, io, bio, hand_to_flusher);

	if (READ_ONCE(io->ignore_flush)) {
		set_bit(RC_FLUSHER_UNFLUSHED, &io->flusher.flags);
		rc_request_put(request);
	} else if (all_written(io) && !flusher_has_a_say(io)) {
		request->run = rc_transfer_clone(request, finish_passed_on_flush);
		rc_request_send_run(request);
		rc_request_put(request);
	} else {
		hand_to_flusher(request);
	}
}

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

/* Returns when every write that has completed is durable, whatever ignore_flush says. */
int rc_io_flush(struct rc_io *io)
{
	struct awaited_flush awaited = { .flush.done = end_awaited_flush };

	init_completion(&awaited.done);
	rc_flusher_queue(&io->flusher, &awaited.flush);
	/* Waking now and then keeps the hung-task check quiet during a long drain. */
	while (!wait_for_completion_io_timeout(&awaited.done, HZ))
		;
	return blk_status_to_errno(awaited.status);
}

/*
 * Leave nothing that depends on the cache.  The caller has seen to it that no
 * more writes are absorbed.  An origin that is owed nothing is not touched, as
 * it may be gone or suspended.
 */
int rc_io_drain(struct rc_io *io)
{
	/* Taking the shard locks also waits out the writes that were being absorbed. */
	if (rc_dirty_any(&io->cache, RC_AGING) || !all_written(io) ||
	    test_bit(RC_FLUSHER_UNFLUSHED, &io->flusher.flags))
		return rc_io_flush(io);
	return 0;
}
