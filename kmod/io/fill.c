// SPDX-License-Identifier: GPL-2.0
/*
 * A fill reads one hole of a block in place, so the valid sectors around it,
 * which may be dirty, are never at risk.  Nobody else writes to the page until
 * the fill has ended.
 */
#include "copy.h"
#include "fill.h"

/* Copying more than this to the caller is too long a job for an interrupt. */
#define RC_INTERRUPT_COPY_BYTES SZ_64K

static __always_inline void end_fill(struct rc_io *io, struct page *page, rc_mask_t filled)
{
	struct rc_cursor cursor;

	rc_cache_lock_block(&io->cache, rc_block_of_page(page), &cursor);
	if (!(cursor.block->flags & RC_STALE))
		cursor.block->valid |= filled;
	cursor.block->flags &= ~(RC_FILLING | RC_STALE);
	rc_block_set_filler(cursor.block, 0);
	rc_cursor_settle(&cursor);
	rc_cache_unlock(&cursor);
}

void rc_fill_end(struct rc_io *io, struct page *page, rc_mask_t filled)
{
	end_fill(io, page, filled);
}

static void finish_fill(struct rc_transfer *transfer)
{
	struct rc_request *request = transfer->owner;
	bool ok = !transfer->bio.bi_status;
	struct bvec_iter *caller = &transfer->caller;
	unsigned int i;

	for (i = 0; i < transfer->bio.bi_vcnt; i++) {
		if (ok && caller->bi_size)
			rc_copy(request->bio, caller, page_address(rc_transfer_page(transfer, i)),
				min_t(sector_t, rc_sectors_in_block(caller),
				      transfer->end - caller->bi_sector), READ);
		end_fill(request->io, rc_transfer_page(transfer, i),
			 ok ? rc_transfer_mask(transfer, i) : 0);
	}
	rc_request_end_transfer(transfer);
}

bool rc_fill_gather(struct rc_request *request, const struct rc_fill *fill)
{
	if (!rc_request_gather(request, fill->page, fill->start, fill->sectors, finish_fill)) {
		rc_fill_end(request->io, fill->page, 0);
		return false;
	}

	if (request->gathered->bio.bi_iter.bi_size > RC_INTERRUPT_COPY_BYTES)
		request->gathered->needs_task = true;
	return true;
}
