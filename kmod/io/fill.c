// SPDX-License-Identifier: GPL-2.0
/*
 * A fill reads one hole of a block in place, so the valid sectors around it,
 * which may be dirty, are never at risk.  Nobody else writes to the page until
 * the fill has ended.
 *
 * Where it costs less than a second request, a transfer bridges the cached sectors between
 * two fills.  The origin's copy of those may be old, so it goes into scratch pages and is
 * thrown away.  Each is a page of its own, as an origin may decrypt or verify it in place.
 * Sectors that the caller needs, but that cannot be cached, are bounced through one too.
 */
#include "copy.h"
#include "fill.h"

/* Copying more than this to the caller is too long a job for an interrupt. */
#define RC_INTERRUPT_COPY_SECTORS (SZ_64K >> SECTOR_SHIFT)

/* In the word in which a block's page has its descriptor. */
enum scratch_use { BRIDGED, BOUNCED };

static unsigned long use_of(struct page *page)
{
	return (unsigned long)rc_page_frame(page);
}

static bool is_scratch(struct page *page)
{
	return use_of(page) <= BOUNCED;
}

/* There is always another way, so this neither waits nor takes from the reserves. */
static struct page *alloc_scratch(enum scratch_use use)
{
	/* An origin may answer without writing to the page, and the caller gets to see it. */
	gfp_t zero = use == BOUNCED ? __GFP_ZERO : 0;
	struct folio *folio = folio_alloc(GFP_NOWAIT | __GFP_NOWARN | __GFP_NOMEMALLOC | zero, 0);

	if (!folio)
		return NULL;
	folio->index = use;
	return folio_page(folio, 0);
}

static __always_inline void end_fill(struct rc_io *io, struct page *page, rc_mask_t filled)
{
	struct rc_cursor cursor;

	if (unlikely(is_scratch(page))) {
		put_page(page);
		return;
	}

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

unsigned int rc_fill_end_all(struct rc_io *io, struct rc_transfer *transfer)
{
	bool ok = !transfer->bio.bi_status;
	unsigned int filled = 0, i;

	for (i = 0; i < transfer->bio.bi_vcnt; i++) {
		filled += ok && !is_scratch(rc_transfer_page(transfer, i));
		rc_fill_end(io, rc_transfer_page(transfer, i),
			    ok ? rc_transfer_mask(transfer, i) : 0);
	}
	return filled;
}

static noinline bool bridge_to(struct rc_transfer *transfer, sector_t start, u32 longest)
{
	unsigned int room = transfer->bio.bi_max_vecs - transfer->bio.bi_vcnt;

	if (start < transfer->end || start - transfer->end > rc_first_sector(longest) ||
	    rc_key_of(start - 1) - rc_key_of(transfer->end) + 1 >= room)
		return false;

	while (transfer->end < start) {
		struct page *page = alloc_scratch(BRIDGED);

		if (!page)
			return false;
		rc_transfer_add(transfer, page,
				min_t(sector_t, start - transfer->end,
				      PAGE_SECTORS - rc_sector_in_block(transfer->end)));
	}
	return true;
}

bool rc_fill_append(struct rc_transfer *transfer, const struct rc_fill *fill, u32 bridge)
{
	if (rc_transfer_full(transfer) ||
	    (fill->start != transfer->end && !bridge_to(transfer, fill->start, bridge)))
		return false;

	rc_transfer_add(transfer, fill->page, fill->sectors);
	return true;
}

static void finish_fill(struct rc_transfer *transfer)
{
	struct rc_request *request = transfer->owner;
	struct bvec_iter *caller = &transfer->caller;
	bool ok = !transfer->bio.bi_status;
	sector_t end = transfer->start;
	unsigned int i;

	for (i = 0; i < transfer->bio.bi_vcnt; i++) {
		struct page *page = rc_transfer_page(transfer, i);

		end += transfer->bio.bi_io_vec[i].bv_len >> SECTOR_SHIFT;
		if (ok && caller->bi_size && caller->bi_sector < end) {
			unsigned int sectors = min_t(sector_t, caller->bi_size >> SECTOR_SHIFT,
						     end - caller->bi_sector);

			if (likely(use_of(page) != BRIDGED))
				rc_copy(request->bio, caller, page_address(page), sectors, READ);
			else
				bio_advance_iter(request->bio, caller, sectors << SECTOR_SHIFT);
		}
		end_fill(request->io, page, ok ? rc_transfer_mask(transfer, i) : 0);
	}
	rc_request_end_transfer(transfer);
}

bool rc_fill_extend(struct rc_request *request, const struct rc_fill *fill)
{
	struct rc_transfer *transfer = request->gathered;

	if (!transfer || transfer->finish != finish_fill)
		return false;

	request->widened |= fill->start != transfer->end;
	if (!rc_fill_append(transfer, fill, request->bridge))
		return false;
	if (transfer->caller.bi_size >> SECTOR_SHIFT > RC_INTERRUPT_COPY_SECTORS &&
	    transfer->end > transfer->caller.bi_sector + RC_INTERRUPT_COPY_SECTORS)
		transfer->needs_task = true;
	return true;
}

bool rc_fill_gather(struct rc_request *request, const struct rc_fill *fill)
{
	unsigned int segments;

	if (rc_fill_extend(request, fill))
		return true;

	/* Where one block is cached in part, more may be, and each takes several segments. */
	segments = rc_key_of(bio_end_sector(request->bio) - 1) - rc_key_of(fill->start) + 1;
	if (unlikely(fill->sectors < PAGE_SECTORS))
		segments *= 3;
	if (!rc_request_start(request, fill->start, segments + request->after, finish_fill)) {
		rc_fill_end(request->io, fill->page, 0);
		return false;
	}
	rc_transfer_add(request->gathered, fill->page, fill->sectors);
	return true;
}

bool rc_fill_begin_bounce(sector_t start, unsigned int sectors, struct rc_fill *fill)
{
	*fill = (struct rc_fill) { alloc_scratch(BOUNCED), start, sectors };
	return fill->page;
}

bool rc_fill_begin_absent(struct rc_io *io, u64 key, enum rc_reason reason, int filler,
			  struct rc_fill *fill)
{
	struct rc_cursor cursor;
	bool claimed;

	if (rc_first_sector(key) >= io->origin.length)
		return false;

	rc_cache_lock_to_admit(&io->cache, key, &cursor);
	claimed = !cursor.block && rc_fill_begin(io, &cursor, 0, reason, filler, fill);
	rc_cache_unlock(&cursor);
	return claimed;
}
