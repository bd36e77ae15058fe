/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A cached block: a page and the state of each of its sectors.
 *
 *   valid    the page holds the newest data; for any other sector the origin does
 *   dirty    valid, and newer than the origin
 *   writing  valid, and being written back; dirty again as well if rewritten since
 *
 * A block is busy while it takes part in origin I/O, and no request starts more
 * on a busy block.  That is what keeps the cache and the origin in the same
 * order.  Write-back may: it sends the same bytes as a write under way.  A
 * block that is busy or dirty stays in the index.  A block is the descriptor of
 * a frame, and can be moved to another; see rc_cursor_move().
 *
 * The shard's lock protects everything here.  Lockless readers get by with the
 * gate; see gate.h.
 */
#ifndef RC_CACHE_BLOCK_H
#define RC_CACHE_BLOCK_H

#include "../policy/node.h"
#include "../store/frame.h"
#include "sectors.h"

enum rc_block_flag {
	RC_FILLING	= BIT(0),	/* the origin is read into sectors that are not valid */
	RC_THROUGH	= BIT(1),	/* a caller's write is on its way from the page */
	RC_STALE	= BIT(2),	/* dropped while filling: the fill must not count */
	RC_AWAITED	= BIT(3),	/* a waiter wants to know when it is no longer busy */
	RC_DETACHED	= BIT(4),	/* the page being written back is no longer this one */
	RC_STUCK	= BIT(5),	/* its write-back failed */
	RC_UNREAD	= BIT(6),	/* read ahead or prefetched, and not yet asked for */
	RC_RUN_START	= BIT(7),	/* became dirty with no dirty neighbour */
};

/* One cache line.  What a hit does not need is in the struct page. */
struct rc_block {
	struct hlist_node link;
	union {
		atomic_t gate;
		atomic_t filler;	/* while RC_FILLING; see rc_block_set_filler() */
	};
	rc_mask_t valid;
	rc_mask_t dirty;
	rc_mask_t writing;
	u8 flags;
	struct rc_node node;
};

static inline struct rc_block *rc_block_of_page(struct page *page)
{
	BUILD_BUG_ON(sizeof(struct rc_block) > RC_DESCRIPTOR_SIZE);
	return rc_page_frame(page);
}

/* In jiffies: when it was filled, or became dirty. */
static inline unsigned long rc_block_stamp(const struct rc_block *block)
{
	return READ_ONCE(rc_frame_page(block)->private);
}

static inline void rc_block_set_stamp(struct rc_block *block, unsigned long stamp)
{
	WRITE_ONCE(rc_frame_page(block)->private, stamp);
}

static inline bool rc_block_busy(const struct rc_block *block)
{
	return block->flags & (RC_FILLING | RC_THROUGH) || block->writing;
}

/* An RC_UNREAD block leaves its shard's list of those. */
static inline void rc_block_clear_unread(struct rc_block *block)
{
	block->flags &= ~RC_UNREAD;
	list_del(&block->node.list);
}

/* The sectors whose only copy may be this one. */
static inline rc_mask_t rc_block_unwritten(const struct rc_block *block)
{
	return block->dirty | block->writing;
}

#endif
