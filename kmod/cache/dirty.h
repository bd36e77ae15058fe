/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Dirty blocks.
 *
 * A block with dirty sectors is on exactly one of its shard's lists, linked
 * through its page.  It leaves when its write-back starts.  If it is written to
 * again it joins the end of RC_DIRTY_PENDING as a newcomer, so a flush, which waits
 * only for the blocks it made due, ends however hard they are rewritten.
 *
 * Each shard counts its own, within a quota that it takes from the cache's limit
 * a batch at a time.  So the sum of the quotas is never below the truth, and few
 * writes touch it.  The shard reports its runs of dirty blocks at the same times.
 */
#ifndef RC_CACHE_DIRTY_H
#define RC_CACHE_DIRTY_H

#include "lookup.h"

/* Blocks with sectors that are dirty or being written back.  Any context. */
unsigned long rc_dirty_count(struct rc_cache *cache);

/* Those of them that the origin has refused. */
unsigned long rc_stuck_count(struct rc_cache *cache);

/* An amount of data to write. */
struct rc_write_amount {
	unsigned long blocks;
	unsigned long runs;	/* of neighbours, each of which takes a request */
};

/* Cheap, and about right: never fewer blocks than there are. */
static inline struct rc_write_amount rc_dirty_amount(struct rc_cache *cache)
{
	return (struct rc_write_amount) {
		atomic_long_read(&cache->dirty_quota), atomic_long_read(&cache->dirty_runs)
	};
}

/* Only a hint, as it takes no lock. */
static inline bool rc_seems_dirty(struct rc_cache *cache, u64 key)
{
	struct rc_shard *shard;
	struct rc_block *block;
	bool dirty;

	rcu_read_lock();
	block = rc_cache_peek(cache, key, &shard);
	/* A wrong answer only misjudges the cost of a write. */
	dirty = block && data_race(block->dirty);
	rcu_read_unlock();
	return dirty;
}

/* If so, all that was done before the last block became clean is seen too. */
static inline bool rc_dirty_none(struct rc_cache *cache)
{
	return !atomic_long_read_acquire(&cache->dirty_quota);
}

/* These are called with the shard locked.  The caller settles the cursor afterwards. */

static inline bool rc_shard_has_dirty_quota(struct rc_shard *shard)
{
	lockdep_assert_held(&shard->lock);
	return shard->nr_dirty < shard->dirty_quota;
}

/*
 * Give the shard a quota for @batch more dirty blocks, or for as many as @limit
 * leaves.  Returns how many were given out before, or -1 if that was all.
 * rc_cursor_mark_dirty() must follow under the same hold of the lock.
 */
long rc_cursor_take_dirty_quota(struct rc_cursor *cursor, unsigned int batch, unsigned long limit);

/* @sectors are valid, and the block is dirty already or the shard has a quota. */
void rc_cursor_mark_dirty(struct rc_cursor *cursor, rc_mask_t sectors);

/* A later write to @sectors has reached the origin. */
void rc_cursor_mark_clean(struct rc_cursor *cursor, rc_mask_t sectors);

/* The block is dirty, and not being written back.  Now its dirty sectors are. */
void rc_cursor_begin_writeback(struct rc_cursor *cursor);

/* @sectors were written from @page.  Unless @ok, they are dirty again, on RC_DIRTY_FAILED. */
void rc_cursor_end_writeback(struct rc_cursor *cursor, struct page *page, rc_mask_t sectors,
			     bool ok);

/*
 * Let a block be written to during its write-back, by giving it a new page: an
 * origin that computes checksums or parity needs the old one to hold still.
 * The old one is freed when the write-back ends.  Fails if there is neither a free
 * frame nor a victim.
 */
bool rc_cursor_detach_page(struct rc_cursor *cursor, rc_mask_t overwritten);

/* These may block, and are for one caller at a time. */

/* Put all of one list in front of another. */
void rc_dirty_move(struct rc_cache *cache, enum rc_dirty_list from, enum rc_dirty_list to);

/* Move the due blocks, which were not even tried, to RC_DIRTY_FAILED as stuck. */
void rc_dirty_fail_due(struct rc_cache *cache);

/* Is any block on @list? */
bool rc_dirty_any(struct rc_cache *cache, enum rc_dirty_list list);

/*
 * Move up to @max blocks, dirty for at least @min_age jiffies, from the fronts
 * of the @from lists to RC_DIRTY_PICKED.  Stores their numbers, and returns how many.
 */
unsigned int rc_dirty_pick(struct rc_cache *cache, enum rc_dirty_list from, unsigned long min_age,
			   u64 *keys, unsigned int max);

/*
 * Move the RC_DIRTY_FAILED blocks into the empty cache @to.  No I/O is under way
 * in either.
 */
void rc_dirty_hand_over(struct rc_cache *from, struct rc_cache *to);

#endif
