/* SPDX-License-Identifier: GPL-2.0 */
/* Reading from the origin into blocks. */
#ifndef RC_IO_FILL_H
#define RC_IO_FILL_H

#include "filler.h"
#include "request.h"

/* A run of missing sectors in a block that has been marked RC_FILLING, or in a scratch page. */
struct rc_fill {
	struct page *page;
	sector_t start;
	unsigned int sectors;
};

/*
 * Claim the hole around @sector of the block in @cursor, which is idle or absent.
 * Returns false if those sectors cannot be cached now.
 */
static __always_inline bool rc_fill_begin(struct rc_io *io, struct rc_cursor *cursor,
					  unsigned int sector, enum rc_reason reason,
					  int filler, struct rc_fill *fill)
{
	sector_t start = rc_first_sector(cursor->key), end = start + PAGE_SECTORS;
	struct rc_block *block = cursor->block;

	lockdep_assert_held(&cursor->shard->lock);
	if (block) {
		end = start + rc_mask_run_end(~block->valid, sector);
		start += rc_mask_run_start(~block->valid, sector);
	}
	end = min(end, io->origin.length);

	if (rc_io_mode(io) == RC_PASSTHROUGH || rc_fenced(&io->origin.fences, start, end, false))
		return false;
	if (!block && !rc_cursor_admit(cursor, reason))
		return false;

	cursor->block->flags |= RC_FILLING;
	rc_block_set_filler(cursor->block, filler);
	*fill = (struct rc_fill) { rc_frame_page(cursor->block), start, end - start };
	return true;
}

/* As rc_fill_begin(), for all of block @key if it is absent.  No shard is locked. */
bool rc_fill_begin_absent(struct rc_io *io, u64 key, enum rc_reason reason, int filler,
			  struct rc_fill *fill);

/* For sectors of one block that are to pass the cache.  Returns false if memory is short. */
bool rc_fill_begin_bounce(sector_t start, unsigned int sectors, struct rc_fill *fill);

/* Add @fill to @transfer, across a gap of up to @bridge blocks, if it can be. */
bool rc_fill_append(struct rc_transfer *transfer, const struct rc_fill *fill, u32 bridge);

/* The same for the gathered transfer of a read, if it has one of fills. */
bool rc_fill_extend(struct rc_request *request, const struct rc_fill *fill);

/* Or else start a new one.  On failure the fill is called off. */
bool rc_fill_gather(struct rc_request *request, const struct rc_fill *fill);

/* @filled is 0 after a failure.  Any context. */
void rc_fill_end(struct rc_io *io, struct page *page, rc_mask_t filled);

/* End the fills of a transfer that no caller waits for.  Returns how many succeeded. */
unsigned int rc_fill_end_all(struct rc_io *io, struct rc_transfer *transfer);

#endif
