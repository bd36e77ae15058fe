// SPDX-License-Identifier: GPL-2.0
/* A caller's flush goes straight to the origin, unless write-back has a part in it. */
#include "submit.h"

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
	request->flush.abandon = false;
	rc_writeback_queue_flush(&request->io->writeback, &request->flush);
}

/* A flush of the flusher's may have overtaken this one, and been given its error. */
static void finish_passed_on_flush(struct rc_transfer *transfer)
{
	struct rc_request *request = transfer->owner;

	if (!transfer->bio.bi_status && rc_writeback_owes_flush(&request->io->writeback)) {
		atomic_inc(&request->pending);
		rc_request_defer(request);
	}
	rc_request_end_transfer(transfer);
}

void rc_submit_flush(struct rc_io *io, struct bio *bio, struct rc_request *request)
{
	struct rc_writeback *wb = &io->writeback;

	rc_request_init(request, io, bio, hand_to_flusher);

	if (READ_ONCE(io->ignore_flush)) {
		rc_writeback_skip_flush(wb);
		rc_request_put(request);
	} else if (rc_dirty_none(&io->cache) && !rc_writeback_owes_flush(wb)) {
		rc_request_start_bypass(request, finish_passed_on_flush);
		rc_request_send_gathered(request);
		rc_request_put(request);
	} else {
		hand_to_flusher(request);
	}
}
