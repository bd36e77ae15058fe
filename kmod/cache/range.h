/* SPDX-License-Identifier: GPL-2.0 */
/* Visiting, dropping and listing many blocks. */
#ifndef RC_CACHE_RANGE_H
#define RC_CACHE_RANGE_H

#include "cursor.h"

#define RC_SHORT_RANGE_BLOCKS 4096

/*
 * Call @visit, with the shard locked and in no set order, for each plain block that
 * is cached throughout and has @sectors in [@start, @end).  Takes time in
 * proportion to the regions of the range that hold anything, or to the cache,
 * whichever is smaller.  Process context; may block unless the range is
 * RC_SHORT_RANGE_BLOCKS long at most.
 */
void rc_cache_visit(struct rc_cache *cache, sector_t start, sector_t end,
		    void (*visit)(struct rc_cursor *cursor, rc_mask_t sectors, void *context),
		    void *context);

/* As rc_cache_visit(), and remove the compressed blocks that the range touches. */
void rc_cache_invalidate(struct rc_cache *cache, sector_t start, sector_t end,
			 void (*visit)(struct rc_cursor *cursor, rc_mask_t sectors, void *context),
			 void *context);

/* Forget the clean data of every block that [@start, @end) touches.  May block. */
void rc_cache_drop(struct rc_cache *cache, sector_t start, sector_t end);

/* A block that is wholly valid, and how much it has been used: 0 to 2047. */
struct rc_listed_block {
	u64 key;
	u32 heat;
};

/*
 * List up to @max blocks from @position, which starts as 0 and is U64_MAX after
 * the last.  Returns how many.  Under a resize some are missed, or come twice.
 * May block.
 */
unsigned int rc_cache_list(struct rc_cache *cache, u64 *position, struct rc_listed_block *blocks,
			   unsigned int max);

#endif
