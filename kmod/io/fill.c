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

/*
 * Claim the hole around @sector of the block in @slot, which is idle or absent.
 * Returns false if those sectors cannot be cached now.
 */
bool rc_fill_begin(struct rc_io *io, struct rc_slot *slot, unsigned int sector,
		   enum rc_reason reason, struct rc_fill *fill)
{
	sector_t start = rc_first_sector(slot->key), end = start + PAGE_SECTORS;
	struct rc_block *block = slot->block;

	if (block) {
		end = start + rc_mask_run_end(~block->valid, sector);
		start += rc_mask_run_start(~block->valid, sector);
	}
	end = min(end, io->origin.length);

	if (rc_io_mode(io) == RC_PASSTHROUGH || rc_fenced(&io->fences, start, end))
		return false;
	if (!block && !rc_slot_admit(slot, reason))
		return false;

	slot->block->flags |= RC_FILLING;
	*fill = (struct rc_fill) { slot->block->page, start, end - start };
	return true;
}

/* @filled is 0 after a failure.  Any context. */
void rc_fill_end(struct rc_io *io, struct page *page, rc_mask_t filled)
{
	struct rc_slot slot;

	rc_cache_lock_block(&io->cache, rc_block_of_page(page), &slot);
	if (!(slot.block->flags & RC_STALE))
		slot.block->valid |= filled;
	slot.block->flags &= ~(RC_FILLING | RC_STALE);
	rc_slot_settle(&slot);
	rc_cache_unlock(&slot);
}

static void finish_fill(struct rc_transfer *transfer)
{
	bool ok = !transfer->bio.bi_status;
	struct bvec_iter *caller = &transfer->caller;
	unsigned int i;

	for (i = 0; i < transfer->bio.bi_vcnt; i++) {
		if (ok && caller->bi_size)
			rc_copy(transfer->request->bio, caller, rc_transfer_page(transfer, i),
				min_t(sector_t, rc_sectors_in_block(caller),
				      transfer->end - caller->bi_sector), READ);
		rc_fill_end(transfer->io, rc_transfer_page(transfer, i),
			    ok ? rc_transfer_mask(transfer, i) : 0);
	}
}

/* Add @fill to the request's run.  On failure the fill is called off. */
bool rc_fill_gather(struct rc_request *request, const struct rc_fill *fill)
{
	if (!rc_transfer_gather(request, fill->page, fill->start, fill->sectors, finish_fill)) {
		rc_fill_end(request->io, fill->page, 0);
		return false;
	}

	if (request->run->bio.bi_iter.bi_size > RC_INTERRUPT_COPY_BYTES)
		request->run->needs_task = true;
	return true;
}
