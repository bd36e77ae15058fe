/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Dirty blocks.
 *
 * A block with dirty sectors is on exactly one of its shard's lists, linked
 * through its page.  It leaves when its write-back starts.  If it is written to
 * again it joins the end of RC_AGING as a newcomer, so a flush, which waits
 * only for the blocks it made due, ends however hard they are rewritten.
 */
#ifndef RC_CACHE_DIRTY_H
#define RC_CACHE_DIRTY_H

#include "cache.h"

/* Blocks with sectors that are dirty or being written back. */
static inline unsigned long rc_dirty_count(struct rc_cache *cache)
{
	return atomic_long_read(&cache->dirty_count);
}

/* Shard locked.  The caller settles the slot afterwards. */
unsigned long rc_dirty_reserve(struct rc_cache *cache, unsigned long limit);
void rc_slot_mark_dirty(struct rc_slot *slot, rc_mask_t sectors);
void rc_slot_mark_clean(struct rc_slot *slot, rc_mask_t sectors);
void rc_slot_begin_writeback(struct rc_slot *slot);
void rc_slot_end_writeback(struct rc_slot *slot, rc_mask_t sectors, bool ok);
bool rc_slot_detach_page(struct rc_slot *slot, rc_mask_t overwritten);

/* These may block, and are for one caller at a time. */
void rc_dirty_move(struct rc_cache *cache, enum rc_dirty_list from, enum rc_dirty_list to);
bool rc_dirty_any(struct rc_cache *cache, enum rc_dirty_list list);
unsigned int rc_dirty_pick(struct rc_cache *cache, enum rc_dirty_list from, unsigned long min_age,
			   u64 *keys, unsigned int max);
void rc_dirty_hand_over(struct rc_cache *from, struct rc_cache *to);

#endif
