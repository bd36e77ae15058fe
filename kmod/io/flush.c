// SPDX-License-Identifier: GPL-2.0
/* Flushes. */
#include "transfer.h"

void rc_submit_flush(struct rc_io *io, struct bio *bio, struct rc_request *request)
{
	rc_request_init(request, io, bio, NULL);
	request->run = rc_transfer_clone(request, NULL);
	rc_request_send_run(request);
	rc_request_put(request);
}

/* Returns when every write that has completed is durable. */
int rc_io_flush(struct rc_io *io)
{
	int err = blkdev_issue_flush(io->origin.bdev);

	if (err)
		rc_count(&io->cache.counters, RC_ORIGIN_ERRORS, 1);
	return err;
}
