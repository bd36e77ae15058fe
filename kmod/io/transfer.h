/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One bio to the origin, over a contiguous range of sectors.  It either moves
 * the pages of blocks, one segment for each, or is a clone of part of a
 * caller's bio.
 */
#ifndef RC_IO_TRANSFER_H
#define RC_IO_TRANSFER_H

#include "request.h"

/* Both return NULL only under REQ_NOWAIT. */
struct rc_transfer *rc_transfer_alloc(struct rc_io *io, blk_opf_t opf, sector_t start,
				      unsigned int max_blocks,
				      void (*finish)(struct rc_transfer *transfer));
struct rc_transfer *rc_transfer_clone(struct rc_request *request,
				      void (*finish)(struct rc_transfer *transfer));

bool rc_transfer_gather(struct rc_request *request, struct page *page, sector_t start,
			unsigned int sectors, void (*finish)(struct rc_transfer *transfer));
void rc_transfer_submit(struct rc_transfer *transfer);

static inline bool rc_transfer_full(const struct rc_transfer *transfer)
{
	return transfer->bio.bi_vcnt == transfer->bio.bi_max_vecs;
}

/* Append the next @sectors, which lie in one block, from that block's @page. */
static inline void rc_transfer_add(struct rc_transfer *transfer, struct page *page,
				   unsigned int sectors)
{
	__bio_add_page(&transfer->bio, page, sectors << SECTOR_SHIFT,
		       rc_sector_in_block(transfer->end) << SECTOR_SHIFT);
	transfer->end += sectors;
}

/* The number, page and sectors of the block in segment @i. */
static inline u64 rc_transfer_key(const struct rc_transfer *transfer, unsigned int i)
{
	return rc_key_of(transfer->start) + i;
}

static inline struct page *rc_transfer_page(const struct rc_transfer *transfer, unsigned int i)
{
	return transfer->bio.bi_io_vec[i].bv_page;
}

static inline rc_mask_t rc_transfer_mask(const struct rc_transfer *transfer, unsigned int i)
{
	const struct bio_vec *segment = &transfer->bio.bi_io_vec[i];

	return rc_mask(segment->bv_offset >> SECTOR_SHIFT, segment->bv_len >> SECTOR_SHIFT);
}

#endif
