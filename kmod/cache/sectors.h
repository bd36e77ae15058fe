/* SPDX-License-Identifier: GPL-2.0 */
/* A block is one page.  Sets of its sectors are bit masks, first sector lowest. */
#ifndef RC_CACHE_SECTORS_H
#define RC_CACHE_SECTORS_H

#include <linux/blk_types.h>

#if PAGE_SECTORS <= 8
#define rc_mask_t u8
#elif PAGE_SECTORS <= 32
#define rc_mask_t u32
#elif PAGE_SECTORS <= 128 && defined(__SIZEOF_INT128__)
#define rc_mask_t __uint128_t
#else
#error "no integer type has a bit for each sector of a page"
#endif

static inline u64 rc_key_of(sector_t sector)
{
	return sector >> PAGE_SECTORS_SHIFT;
}

static inline sector_t rc_first_sector(u64 key)
{
	return key << PAGE_SECTORS_SHIFT;
}

static inline unsigned int rc_sector_in_block(sector_t sector)
{
	return sector & (PAGE_SECTORS - 1);
}

/* @count sectors from @first on.  @count is not 0. */
static inline rc_mask_t rc_mask(unsigned int first, unsigned int count)
{
	rc_mask_t all = -1;

	return all >> (BITS_PER_TYPE(all) - count) << first;
}

#define RC_WHOLE_BLOCK rc_mask(0, PAGE_SECTORS)

static inline bool rc_mask_has(rc_mask_t mask, unsigned int sector)
{
	return mask >> sector & 1;
}

/* The part of block @key that lies in [@start, @end).  The two must meet. */
static inline rc_mask_t rc_mask_within(u64 key, sector_t start, sector_t end)
{
	sector_t first = max(start, rc_first_sector(key));

	return rc_mask(rc_sector_in_block(first), min(end, rc_first_sector(key + 1)) - first);
}

/* The first sector at or after @from that is not in @mask, or PAGE_SECTORS. */
static inline unsigned int rc_mask_run_end(rc_mask_t mask, unsigned int from)
{
	if (mask == RC_WHOLE_BLOCK)
		return PAGE_SECTORS;
	while (from < PAGE_SECTORS && rc_mask_has(mask, from))
		from++;
	return from;
}

/* Where the run of @mask that holds @sector begins. */
static inline unsigned int rc_mask_run_start(rc_mask_t mask, unsigned int sector)
{
	while (sector && rc_mask_has(mask, sector - 1))
		sector--;
	return sector;
}

#endif
