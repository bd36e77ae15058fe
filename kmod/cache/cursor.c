// SPDX-License-Identifier: GPL-2.0
/* The life of one block, under its shard's lock. */
#include "compressed/tier.h"

void rc_cache_lock(struct rc_cache *cache, u64 key, struct rc_cursor *cursor)
	__acquires(&cursor->shard->lock)
{
	rc_lock_shard_of(cache, key, cursor);
	cursor->block = rc_index_find(&cursor->shard->index, key, cursor->hash);
}

void rc_cache_locked_hit(struct rc_cache *cache, u64 key)
{
	struct rc_cursor cursor;

	rc_cache_lock(cache, key, &cursor);
	if (cursor.block)
		rc_evictor_hit(&cursor.shard->evictor, &cursor.block->node);
	rc_cache_unlock(&cursor);
}

void rc_cursor_hit(struct rc_cursor *cursor)
{
	u32 generation = rc_aging_generation(&cursor->cache->aging);
	struct rc_block *block = cursor->block;

	lockdep_assert_held(&cursor->shard->lock);
	if (block->flags & RC_UNREAD) {
		rc_block_clear_unread(block);
		rc_node_reset_use(&block->node, generation, true);
		return;
	}
	rc_node_reference(&block->node, generation);
	rc_evictor_hit(&cursor->shard->evictor, &block->node);
}

bool rc_cursor_admit(struct rc_cursor *cursor, enum rc_reason reason)
{
	bool read_ahead = reason >= RC_READ_AHEAD;
	struct rc_cache *cache = cursor->cache;
	struct rc_shard *shard = cursor->shard;
	struct rc_block *block;

	lockdep_assert(in_task());
	lockdep_assert_held(&cursor->shard->lock);
	if (unlikely(shard->tier)) {
		if (!rc_tier_begin_admission(cursor, reason))
			return false;
	} else if (!read_ahead) {
		rc_evictor_miss(&shard->evictor, cursor->key);
	}
	block = rc_shard_take_frame(cache, shard, shard->count < shard->capacity);
	if (!block)
		return false;

	block->valid = 0;
	block->dirty = 0;
	block->writing = 0;
	block->flags = read_ahead ? RC_UNREAD : 0;
	rc_block_set_stamp(block, jiffies);
	block->node.owner = 0;
	block->node.dirty = false;
	block->node.promoted = false;
	block->node.streamed = reason == RC_ON_DEMAND_SEQUENTIAL || reason == RC_READ_AHEAD;
	WRITE_ONCE(block->node.key, cursor->key);
	rc_node_reset_use(&block->node, rc_aging_generation(&cache->aging), !read_ahead);

	rc_shard_add(cache, shard, block, cursor->hash);
	if (read_ahead)
		rc_unread_add(&shard->unread, &block->node);
	else
		rc_evictor_insert(&shard->evictor, &block->node);
	shard->unread.admissions++;
	cursor->block = block;
	return true;
}

void rc_cursor_forget_clean(struct rc_cursor *cursor, rc_mask_t sectors)
{
	struct rc_block *block = cursor->block;

	lockdep_assert_held(&cursor->shard->lock);
	sectors &= ~rc_block_unwritten(block);
	if (!sectors)
		return;

	rc_gate_close(block);
	block->valid &= ~sectors;
	if (block->flags & RC_FILLING)
		block->flags |= RC_STALE;
}

void rc_cursor_wait(struct rc_cursor *cursor, struct rc_waiter *waiter)
{
	lockdep_assert_held(&cursor->shard->lock);
	waiter->key = cursor->key;
	cursor->block->flags |= RC_AWAITED;
	list_add_tail(&waiter->list, &cursor->shard->waiters);
}

static void wake_waiters(struct rc_cursor *cursor)
{
	struct rc_waiter *waiter, *next;

	cursor->block->flags &= ~RC_AWAITED;
	list_for_each_entry_safe(waiter, next, &cursor->shard->waiters, list) {
		if (waiter->key == cursor->key) {
			list_del(&waiter->list);
			waiter->wake(waiter, cursor);
		}
	}
}

void rc_cursor_move(struct rc_cursor *cursor, struct rc_block *to, rc_mask_t overwritten)
{
	struct rc_block *from = cursor->block;

	lockdep_assert_held(&cursor->shard->lock);
	rc_gate_close(from);
	if (from->valid & ~overwritten)
		copy_page(rc_frame_data(to), rc_frame_data(from));
	to->valid = from->valid;
	to->dirty = from->dirty;
	to->writing = from->writing;
	to->flags = from->flags;
	rc_block_set_stamp(to, rc_block_stamp(from));
	rc_node_copy(&to->node, &from->node);

	if (from->node.owner)
		rc_evictor_relocate(&cursor->shard->evictor, &from->node, &to->node);
	else if (from->flags & RC_UNREAD)
		list_replace(&from->node.list, &to->node.list);
	if (from->dirty)
		list_replace(&rc_frame_page(from)->lru, &rc_frame_page(to)->lru);
	hlist_replace_rcu(&from->link, &to->link);
	cursor->block = to;
}

void rc_cursor_remove(struct rc_cursor *cursor)
{
	struct rc_shard *shard = cursor->shard;
	struct rc_block *block = cursor->block;

	lockdep_assert_held(&cursor->shard->lock);
	rc_gate_close(block);
	if (block->node.owner)
		rc_evictor_remove(&shard->evictor, &block->node, false);
	else if (block->flags & RC_UNREAD)
		rc_block_clear_unread(block);
	rc_shard_remove(cursor->cache, shard, block);
	cursor->block = NULL;
}

void rc_cursor_settle(struct rc_cursor *cursor)
{
	struct rc_shard *shard = cursor->shard;
	struct rc_block *block = cursor->block;

	lockdep_assert_held(&shard->lock);
	if (block->flags & RC_AWAITED && !rc_block_busy(block))
		wake_waiters(cursor);

	/* A waiter may have made it busy again. */
	if (!block->dirty && !rc_block_busy(block)) {
		bool set_aside = !block->node.owner;

		if (!block->valid || (set_aside && shard->count > shard->capacity)) {
			rc_cursor_remove(cursor);
			rc_cache_free_block(cursor->cache, block);
			return;
		}
		if (set_aside && !(block->flags & RC_UNREAD)) {
			rc_evictor_miss(&shard->evictor, cursor->key);
			rc_evictor_insert(&shard->evictor, &block->node);
		}
	}

	if (block->valid == RC_WHOLE_BLOCK && block->node.owner)
		rc_gate_open(block);
}
