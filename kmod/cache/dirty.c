// SPDX-License-Identifier: GPL-2.0
/* The states and lists of dirty blocks. */
#include "compressed/compression.h"
#include "dirty.h"
#include "evict.h"
#include "range.h"

unsigned long rc_dirty_count(struct rc_cache *cache)
{
	struct rc_shard *shard;
	unsigned long count = 0;

	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard))
		count += READ_ONCE(shard->nr_dirty);
	return count;
}

unsigned long rc_stuck_count(struct rc_cache *cache)
{
	struct rc_shard *shard;
	unsigned long count = 0;

	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard))
		count += READ_ONCE(shard->nr_stuck);
	return count;
}

static void report_runs(struct rc_cursor *cursor)
{
	if (cursor->shard->new_runs)
		atomic_long_add(cursor->shard->new_runs, &cursor->cache->dirty_runs);
	cursor->shard->new_runs = 0;
}

long rc_cursor_take_dirty_quota(struct rc_cursor *cursor, unsigned int batch, unsigned long limit)
{
	long given = atomic_long_read(&cursor->cache->dirty_quota), more;

	lockdep_assert_held(&cursor->shard->lock);
	do {
		if (given >= limit)
			return -1;
		more = min_t(unsigned long, batch, limit - given);
	} while (!atomic_long_try_cmpxchg(&cursor->cache->dirty_quota, &given, given + more));

	cursor->shard->dirty_quota += more;
	cursor->shard->quota_batch = batch;
	return given;
}

static void count_dirty(struct rc_cursor *cursor)
{
	struct rc_shard *shard = cursor->shard;

	WRITE_ONCE(shard->nr_dirty, shard->nr_dirty + 1);
	shard->new_runs += !!(cursor->block->flags & RC_RUN_START);
	if (shard->nr_dirty == shard->dirty_quota)
		report_runs(cursor);
}

static void uncount_dirty(struct rc_cursor *cursor)
{
	struct rc_shard *shard = cursor->shard;
	u32 quota;

	WRITE_ONCE(shard->nr_dirty, shard->nr_dirty - 1);
	shard->new_runs -= !!(cursor->block->flags & RC_RUN_START);
	if (shard->nr_dirty && shard->dirty_quota - shard->nr_dirty < shard->quota_batch)
		return;

	quota = shard->nr_dirty ? shard->nr_dirty + shard->quota_batch / 2 : 0;
	report_runs(cursor);
	atomic_long_sub_return_release(shard->dirty_quota - quota, &cursor->cache->dirty_quota);
	shard->dirty_quota = quota;
}

static void set_stuck(struct rc_shard *shard, struct rc_block *block, bool stuck)
{
	if (stuck == !!(block->flags & RC_STUCK))
		return;

	block->flags ^= RC_STUCK;
	WRITE_ONCE(shard->nr_stuck, shard->nr_stuck + (stuck ? 1 : -1));
}

/* Its neighbours are in other shards, so a block that joins two runs leaves them both counted. */
static noinline void begin_dirty(struct rc_cursor *cursor)
{
	if (!rc_seems_dirty(cursor->cache, cursor->key - 1) &&
	    !rc_seems_dirty(cursor->cache, cursor->key + 1))
		cursor->block->flags |= RC_RUN_START;
	count_dirty(cursor);
	rc_evictor_set_dirty(&cursor->shard->evictor, &cursor->block->node, true);
}

void rc_cursor_mark_dirty(struct rc_cursor *cursor, rc_mask_t sectors)
{
	struct rc_block *block = cursor->block;

	lockdep_assert_held(&cursor->shard->lock);
	if (!block->node.dirty)
		begin_dirty(cursor);

	if (!block->dirty) {
		/* The stamp is about to date the dirty data, and will vouch for nothing else. */
		if (READ_ONCE(cursor->cache->max_age))
			rc_cursor_forget_clean(cursor, ~sectors);
		rc_block_set_stamp(block, jiffies);
		list_add_tail(&rc_frame_page(block)->lru, &cursor->shard->dirty[RC_DIRTY_PENDING]);
	}
	block->dirty |= sectors;
}

static void account_if_clean(struct rc_cursor *cursor)
{
	struct rc_block *block = cursor->block;

	if (rc_block_unwritten(block))
		return;

	set_stuck(cursor->shard, block, false);
	rc_evictor_set_dirty(&cursor->shard->evictor, &block->node, false);
	uncount_dirty(cursor);
	block->flags &= ~RC_RUN_START;
}

void rc_cursor_mark_clean(struct rc_cursor *cursor, rc_mask_t sectors)
{
	struct rc_block *block = cursor->block;

	lockdep_assert_held(&cursor->shard->lock);
	if (!(block->dirty & sectors))
		return;

	block->dirty &= ~sectors;
	if (!block->dirty)
		list_del(&rc_frame_page(block)->lru);
	account_if_clean(cursor);
}

void rc_cursor_begin_writeback(struct rc_cursor *cursor)
{
	struct rc_block *block = cursor->block;

	lockdep_assert_held(&cursor->shard->lock);
	list_del(&rc_frame_page(block)->lru);
	block->writing = block->dirty;
	block->dirty = 0;
}

void rc_cursor_end_writeback(struct rc_cursor *cursor, struct page *page, rc_mask_t sectors,
			     bool ok)
{
	struct rc_block *block = cursor->block;

	lockdep_assert_held(&cursor->shard->lock);
	block->writing &= ~sectors;
	if (!block->writing && block->flags & RC_DETACHED) {
		block->flags &= ~RC_DETACHED;
		rc_cache_free_block(cursor->cache, rc_block_of_page(page));
	}
	if (ok) {
		if (!block->writing)
			rc_count(&cursor->cache->counters, RC_WRITTEN_BACK, 1);
		account_if_clean(cursor);
		return;
	}

	/* The page still has that data, or newer. */
	if (block->dirty)
		list_del(&rc_frame_page(block)->lru);
	list_add_tail(&rc_frame_page(block)->lru, &cursor->shard->dirty[RC_DIRTY_FAILED]);
	block->dirty |= sectors;
	set_stuck(cursor->shard, block, true);
}

bool rc_cursor_detach_page(struct rc_cursor *cursor, rc_mask_t overwritten)
{
	struct rc_block *to;

	lockdep_assert_held(&cursor->shard->lock);
	if (cursor->block->flags & RC_DETACHED)
		return true;

	to = rc_shard_take_frame(cursor->cache, cursor->shard, true);
	if (!to)
		return false;
	rc_cursor_move(cursor, to, overwritten);
	to->flags |= RC_DETACHED;
	return true;
}

/* The next after @shard, or after none, that had dirty blocks when the caller began. */
static struct rc_shard *next_dirty_shard(struct rc_cache *cache, struct rc_shard *shard)
{
	shard = shard ? rc_next_shard(cache, shard) : cache->shards;
	while (shard && !READ_ONCE(shard->nr_dirty))
		shard = rc_next_shard(cache, shard);
	return shard;
}

void rc_dirty_move(struct rc_cache *cache, enum rc_dirty_list from, enum rc_dirty_list to)
{
	struct rc_shard *shard = NULL;

	might_sleep();
	while ((shard = next_dirty_shard(cache, shard))) {
		spin_lock_irq(&shard->lock);
		list_splice_init(&shard->dirty[from], &shard->dirty[to]);
		spin_unlock_irq(&shard->lock);
	}
}

bool rc_dirty_any(struct rc_cache *cache, enum rc_dirty_list list)
{
	struct rc_shard *shard = NULL;
	bool any = false;

	might_sleep();
	while (!any && (shard = next_dirty_shard(cache, shard))) {
		spin_lock_irq(&shard->lock);
		any = !list_empty(&shard->dirty[list]);
		spin_unlock_irq(&shard->lock);
	}
	return any;
}

static struct rc_block *first_dirty(struct rc_shard *shard, enum rc_dirty_list list)
{
	struct page *page = list_first_entry_or_null(&shard->dirty[list], struct page, lru);

	return page ? rc_block_of_page(page) : NULL;
}

void rc_dirty_fail_due(struct rc_cache *cache)
{
	struct rc_shard *shard = NULL;
	struct rc_block *block;

	might_sleep();
	while ((shard = next_dirty_shard(cache, shard))) {
		do {
			spin_lock_irq(&shard->lock);
			block = first_dirty(shard, RC_DIRTY_DUE);
			if (block) {
				set_stuck(shard, block, true);
				list_move_tail(&rc_frame_page(block)->lru,
					       &shard->dirty[RC_DIRTY_FAILED]);
			}
			spin_unlock_irq(&shard->lock);
			cond_resched();
		} while (block);
	}
}

static unsigned int pick_from_shard(struct rc_shard *shard, enum rc_dirty_list from,
				    unsigned long min_age, u64 *keys, unsigned int max)
{
	unsigned int count = 0;
	struct rc_block *block;

	if (!READ_ONCE(shard->nr_dirty))
		return 0;

	spin_lock_irq(&shard->lock);
	while (count < max && (block = first_dirty(shard, from)) &&
	       jiffies - rc_block_stamp(block) >= min_age) {
		list_move_tail(&rc_frame_page(block)->lru, &shard->dirty[RC_DIRTY_PICKED]);
		keys[count++] = block->node.key;
	}
	spin_unlock_irq(&shard->lock);
	return count;
}

unsigned int rc_dirty_pick(struct rc_cache *cache, enum rc_dirty_list from, unsigned long min_age,
			   u64 *keys, unsigned int max)
{
	unsigned int turn = clamp_t(unsigned int, max / cache->nr_shards, 1, RC_LOCK_BATCH);
	unsigned int count = 0, empty_shards = 0;

	might_sleep();
	while (count < max && empty_shards < cache->nr_shards) {
		unsigned int picked;

		cache->next_to_pick = (cache->next_to_pick + 1) % cache->nr_shards;
		picked = pick_from_shard(&cache->shards[cache->next_to_pick], from, min_age,
					 keys + count, min(turn, max - count));
		count += picked;
		empty_shards = picked ? 0 : empty_shards + 1;
		cond_resched();
	}
	return count;
}

/* It enters as set aside, since the shard may have no room for it. */
static void give_block(struct rc_cache *cache, struct rc_block *block)
{
	struct rc_cursor cursor;

	rc_cache_lock(cache, block->node.key, &cursor);
	block->valid = block->dirty;
	rc_shard_add(cache, cursor.shard, block, cursor.hash);
	list_add_tail(&rc_frame_page(block)->lru, &cursor.shard->dirty[RC_DIRTY_FAILED]);
	cursor.block = block;
	rc_cursor_take_dirty_quota(&cursor, 1, LONG_MAX);
	count_dirty(&cursor);
	set_stuck(cursor.shard, block, true);
	rc_cache_unlock(&cursor);
}

void rc_dirty_hand_over(struct rc_cache *from, struct rc_cache *to)
{
	struct rc_cursor cursor;
	u64 key;

	might_sleep();
	if (!rc_dirty_count(from))
		return;

	/* Nothing is allocated, so nothing can fail: the frames change hands. */
	rc_cache_set_compression(from, RC_NO_COMPRESSION);
	rc_cache_drop(from, 0, U64_MAX >> 1);
	down_write(&from->shrink_lock);
	rc_store_merge(&from->store, &to->store);
	while (rc_dirty_pick(from, RC_DIRTY_FAILED, 0, &key, 1)) {
		struct rc_block *block;

		rc_cache_lock(from, key, &cursor);
		block = cursor.block;
		list_del(&rc_frame_page(block)->lru);
		set_stuck(cursor.shard, block, false);
		uncount_dirty(&cursor);
		rc_cursor_remove(&cursor);
		rc_cache_unlock(&cursor);
		give_block(to, block);
	}
	up_write(&from->shrink_lock);
}
