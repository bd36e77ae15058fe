// SPDX-License-Identifier: GPL-2.0
/* The life of one block, under its shard's lock. */
#include "cache.h"

static __always_inline void lock_shard_of(struct rc_cache *cache, u64 key, struct rc_slot *slot)
	__acquires(&slot->shard->lock)
{
	struct rc_place place = rc_place_of(key, cache->nr_shards);

	slot->cache = cache;
	slot->shard = &cache->shards[place.shard];
	slot->key = key;
	slot->hash = place.hash;
	spin_lock_irqsave(&slot->shard->lock, slot->irq_flags);
}

void rc_cache_lock(struct rc_cache *cache, u64 key, struct rc_slot *slot)
	__acquires(&slot->shard->lock)
{
	lock_shard_of(cache, key, slot);
	slot->block = rc_index_find(&slot->shard->index, key, slot->hash);
}

/* Spares the search, for a caller that keeps @block busy. */
void rc_cache_lock_block(struct rc_cache *cache, struct rc_block *block, struct rc_slot *slot)
	__acquires(&slot->shard->lock)
{
	slot->block = block;
	lock_shard_of(cache, block->node.key, slot);
}

/* Tell the policy of a lockless hit, unless the block has gone since. */
void rc_cache_locked_hit(struct rc_cache *cache, u64 key)
{
	struct rc_slot slot;

	rc_cache_lock(cache, key, &slot);
	if (slot.block)
		rc_evictor_hit(&slot.shard->evictor, &slot.block->node);
	rc_cache_unlock(&slot);
}

/* Settle the slot afterwards.  That is when a block read ahead joins the policy, as new. */
void rc_slot_hit(struct rc_slot *slot)
{
	u32 generation = rc_aging_generation(&slot->cache->aging);
	struct rc_block *block = slot->block;

	if (block->flags & RC_UNREAD) {
		rc_block_clear_unread(block);
		rc_node_reset_use(&block->node, generation, true);
		return;
	}
	rc_node_reference(&block->node, generation);
	rc_evictor_hit(&slot->shard->evictor, &block->node);
}

/*
 * Put a block with no valid sector into the empty @slot.  Fails if there is
 * neither memory nor a victim.  Process context.
 */
bool rc_slot_admit(struct rc_slot *slot, enum rc_reason reason)
{
	bool on_a_guess = reason == RC_GUESSED;
	struct rc_cache *cache = slot->cache;
	struct rc_shard *shard = slot->shard;
	struct rc_block *block = NULL;

	if (!on_a_guess)
		rc_evictor_miss(&shard->evictor, slot->key);
	if (shard->count < shard->capacity)
		block = rc_block_alloc();
	if (!block) {
		block = rc_shard_evict(cache, shard);
		if (!block)
			return false;
		rc_count(&cache->counters, RC_EVICTIONS, 1);
	}

	block->valid = 0;
	block->dirty = 0;
	block->writing = 0;
	block->flags = on_a_guess ? RC_UNREAD : 0;
	WRITE_ONCE(block->stamp, jiffies);
	block->node.owner = 0;
	block->node.dirty = false;
	block->node.streamed = reason != RC_ASKED;
	WRITE_ONCE(block->node.key, slot->key);
	rc_node_reset_use(&block->node, rc_aging_generation(&cache->aging), !on_a_guess);

	rc_index_add(&shard->index, block, slot->hash);
	if (on_a_guess) {
		block->node.time = shard->admissions;
		list_add_tail(&block->node.list, &shard->unread);
	} else {
		rc_evictor_insert(&shard->evictor, &block->node);
	}
	shard->admissions++;
	WRITE_ONCE(shard->count, shard->count + 1);
	slot->block = block;
	return true;
}

/*
 * Invalidate those of @sectors that the origin has too, and any that are being
 * filled.
 */
void rc_slot_forget_clean(struct rc_slot *slot, rc_mask_t sectors)
{
	struct rc_block *block = slot->block;

	sectors &= ~rc_block_unwritten(block);
	if (!sectors)
		return;

	rc_gate_close(block);
	block->valid &= ~sectors;
	if (block->flags & RC_FILLING)
		block->flags |= RC_STALE;
}

/* The block is busy.  @waiter may be woken as soon as the lock is dropped. */
void rc_slot_wait(struct rc_slot *slot, struct rc_waiter *waiter)
{
	waiter->block = slot->block;
	slot->block->flags |= RC_AWAITED;
	list_add_tail(&waiter->list, &slot->shard->waiters);
}

static void wake_waiters(struct rc_slot *slot)
{
	struct rc_waiter *waiter, *next;

	slot->block->flags &= ~RC_AWAITED;
	list_for_each_entry_safe(waiter, next, &slot->shard->waiters, list) {
		if (waiter->block == slot->block) {
			list_del(&waiter->list);
			waiter->wake(waiter, slot);
		}
	}
}

/* Take the block out of the shard, without freeing it.  Its gate is closed. */
void rc_slot_remove(struct rc_slot *slot)
{
	struct rc_shard *shard = slot->shard;
	struct rc_block *block = slot->block;

	if (block->node.owner)
		rc_evictor_remove(&shard->evictor, &block->node, false);
	else if (block->flags & RC_UNREAD)
		rc_block_clear_unread(block);
	rc_index_remove(block);
	WRITE_ONCE(shard->count, shard->count - 1);
	slot->block = NULL;
}

/*
 * Draw the consequences after any change to a block's state.  The block may be
 * gone afterwards.  Any context.
 */
void rc_slot_settle(struct rc_slot *slot)
{
	struct rc_shard *shard = slot->shard;
	struct rc_block *block = slot->block;

	lockdep_assert_held(&shard->lock);
	if (block->flags & RC_AWAITED && !rc_block_busy(block))
		wake_waiters(slot);

	/* A waiter may have made it busy again. */
	if (!block->dirty && !rc_block_busy(block)) {
		bool set_aside = !block->node.owner;

		if (!block->valid || (set_aside && shard->count > shard->capacity)) {
			rc_slot_remove(slot);
			rc_block_free(block);
			return;
		}
		if (set_aside && !(block->flags & RC_UNREAD)) {
			rc_evictor_miss(&shard->evictor, slot->key);
			rc_evictor_insert(&shard->evictor, &block->node);
		}
	}

	if (block->valid == RC_WHOLE_BLOCK && block->node.owner)
		rc_gate_open(block, slot->cache->pass);
}
