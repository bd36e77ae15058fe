// SPDX-License-Identifier: GPL-2.0
/*
 * Read-ahead goes out in bios of its own, after the caller's, so that the caller
 * neither waits for it nor gets its errors.  Its blocks are RC_UNREAD, with the
 * gate closed, until they are asked for.  That first read takes the locked
 * path, which is how a stream is followed at no cost to ordinary hits.
 *
 * Prefetching reads its blocks in the same way.
 */
#include "loader.h"
#include "readahead.h"

static void finish_unread(struct rc_transfer *transfer, enum rc_counter counter)
{
	struct rc_io *io = transfer->owner;

	rc_count(&io->cache.counters, counter, rc_fill_end_all(io, transfer));
	rc_transfer_free_own(transfer);
}

static void finish_read_ahead(struct rc_transfer *transfer)
{
	finish_unread(transfer, RC_READAHEAD_BLOCKS);
}

static void finish_prefetch(struct rc_transfer *transfer)
{
	finish_unread(transfer, RC_PREFETCH_BLOCKS);
}

static void submit_read_ahead(struct rc_loader *loader, struct rc_transfer *transfer)
{
	rc_transfer_submit_own(transfer, loader->io, loader->context);
}

u32 rc_read_ahead(struct rc_request *request, enum rc_reason reason, u64 first, u32 count)
{
	struct rc_loader loader = {
		.io = request->io,
		.reason = reason,
		.filler = request->filler,
		.opf = REQ_OP_READ | (request->bio->bi_opf & REQ_NOWAIT),
		.bridge = request->bridge,
		.finish = reason == RC_PREFETCH ? finish_prefetch : finish_read_ahead,
		.submit = submit_read_ahead,
		.context = request->bio,
	};

	return rc_load_absent(&loader, first, first + count);
}
