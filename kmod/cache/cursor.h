/* SPDX-License-Identifier: GPL-2.0 */
/* The life of one block, under its shard's lock. */
#ifndef RC_CACHE_CURSOR_H
#define RC_CACHE_CURSOR_H

#include "cache.h"

/* Block number @key with its shard locked, from rc_cache_lock() to rc_cache_unlock(). */
struct rc_cursor {
	struct rc_cache *cache;
	struct rc_shard *shard;
	struct rc_block *block;		/* NULL if it is not cached */
	u64 key;
	u32 hash;
	unsigned long irq_flags;
};

/* Why a block is taken in. */
enum rc_reason {
	RC_TO_WRITE,
	RC_PROMOTION,		/* it is compressed, and is to be plain again */
	RC_ON_DEMAND,
	RC_ON_DEMAND_SEQUENTIAL,
	RC_READ_AHEAD,		/* of a stream */
	RC_PREFETCH,
};

/* Someone who needs a busy block.  wake() runs under the shard's lock, in any context. */
struct rc_waiter {
	struct list_head list;
	u64 key;
	void (*wake)(struct rc_waiter *waiter, struct rc_cursor *cursor);
};

/* Lock the shard of block @key, and look that up.  Any context. */
void rc_cache_lock(struct rc_cache *cache, u64 key, struct rc_cursor *cursor)
	__acquires(&cursor->shard->lock);

/* Tell the policy of a lockless hit, unless the block has gone since.  No shard is locked. */
void rc_cache_locked_hit(struct rc_cache *cache, u64 key);

/*
 * Put a block with no valid sector at @cursor, which has none.  Returns false if
 * there is neither memory nor a victim, or if the block is compressed and is wanted
 * for reading.  Process context.
 */
bool rc_cursor_admit(struct rc_cursor *cursor, enum rc_reason reason);

/* Count a use.  Settle afterwards: that is when a block read ahead joins the policy. */
void rc_cursor_hit(struct rc_cursor *cursor);

/* Invalidate those of @sectors that the origin has too, and any that are being filled. */
void rc_cursor_forget_clean(struct rc_cursor *cursor, rc_mask_t sectors);

/* The block is busy.  @waiter may be woken as soon as the lock is dropped. */
void rc_cursor_wait(struct rc_cursor *cursor, struct rc_waiter *waiter);

/*
 * Move the block to the unused frame @to, with the data unless that is all about
 * to be @overwritten.  The old frame is the caller's.  If the block is busy, its
 * I/O must be prepared for that.
 */
void rc_cursor_move(struct rc_cursor *cursor, struct rc_block *to, rc_mask_t overwritten);

/* Close the block's gate and take it out of the shard, without freeing it. */
void rc_cursor_remove(struct rc_cursor *cursor);

/*
 * Draw the consequences after any change to a block's state.  The block may be
 * gone afterwards.  Any context.
 */
void rc_cursor_settle(struct rc_cursor *cursor);

static __always_inline void rc_lock_shard_of(struct rc_cache *cache, u64 key,
					     struct rc_cursor *cursor)
	__acquires(&cursor->shard->lock)
{
	struct rc_place place = rc_place_of(key, cache->nr_shards);

	cursor->cache = cache;
	cursor->shard = &cache->shards[place.shard];
	cursor->key = key;
	cursor->hash = place.hash;
	spin_lock_irqsave(&cursor->shard->lock, cursor->irq_flags);
}

/* As rc_cache_lock(), but spares the search, for a caller that keeps @block busy. */
static __always_inline void rc_cache_lock_block(struct rc_cache *cache, struct rc_block *block,
						struct rc_cursor *cursor)
{
	cursor->block = block;
	rc_lock_shard_of(cache, block->node.key, cursor);
}

/* As rc_cache_lock(), for a caller that may admit a block.  Process context. */
static __always_inline void rc_cache_lock_to_admit(struct rc_cache *cache, u64 key,
						   struct rc_cursor *cursor)
{
	rc_store_prepare(&cache->store);
	rc_lock_shard_of(cache, key, cursor);
	cursor->block = rc_index_find(&cursor->shard->index, key, cursor->hash);
}

static inline void rc_cache_unlock(struct rc_cursor *cursor)
{
	spin_unlock_irqrestore(&cursor->shard->lock, cursor->irq_flags);
}

/* Forget clean data that has outlived max_age.  The block may be gone afterwards. */
static inline void rc_cursor_expire(struct rc_cursor *cursor)
{
	struct rc_block *block = cursor->block;

	if (block && rc_cache_expired(cursor->cache, block) &&
	    block->valid & ~rc_block_unwritten(block)) {
		rc_cursor_forget_clean(cursor, RC_WHOLE_BLOCK);
		rc_cursor_settle(cursor);
	}
}

#endif
