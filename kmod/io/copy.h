/* SPDX-License-Identifier: GPL-2.0 */
/* Copying between a caller's bio and a block's page.  Safe in any context. */
#ifndef RC_IO_COPY_H
#define RC_IO_COPY_H

#include <linux/bio.h>
#include <linux/highmem.h>

#include "../cache/sectors.h"

/* How many of the sectors left in @iter lie in the block that it is at. */
static inline unsigned int rc_sectors_in_block(const struct bvec_iter *iter)
{
	return min_t(unsigned int, PAGE_SECTORS - rc_sector_in_block(iter->bi_sector),
		     iter->bi_size >> SECTOR_SHIFT);
}

static __always_inline void rc_copy_piece(struct page *to, unsigned int to_offset,
					  struct page *from, unsigned int from_offset,
					  unsigned int bytes)
{
	void *source = kmap_local_page(from);
	void *target = kmap_local_page(to);

	if (likely(bytes == PAGE_SIZE))
		copy_page(target, source);
	else
		memcpy(target + to_offset, source + from_offset, bytes);
	kunmap_local(target);
	kunmap_local(source);
	flush_dcache_page(to);
}

/*
 * Copy @sectors, all in one block, in direction @dir and advance @iter past
 * them.  The bio's segments may begin and end anywhere, even inside a sector.
 */
static __always_inline void rc_copy(struct bio *bio, struct bvec_iter *iter, struct page *page,
				    unsigned int sectors, int dir)
{
	unsigned int offset = rc_sector_in_block(iter->bi_sector) << SECTOR_SHIFT;
	unsigned int end = offset + (sectors << SECTOR_SHIFT);

	do {
		struct bio_vec segment = bio_iter_iovec(bio, *iter);
		unsigned int bytes = min(segment.bv_len, end - offset);

		if (dir == READ)
			rc_copy_piece(segment.bv_page, segment.bv_offset, page, offset, bytes);
		else
			rc_copy_piece(page, offset, segment.bv_page, segment.bv_offset, bytes);
		bvec_iter_advance_single(bio->bi_io_vec, iter, bytes);
		offset += bytes;
	} while (unlikely(offset < end));

	iter->bi_sector += sectors;
}

#endif
