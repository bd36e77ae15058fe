/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The cache proper: blocks, found by number and evicted by a policy.  It knows
 * nothing of bios or of the origin.
 *
 * Blocks are dealt out to shards, each with its own lock, index, policy and
 * share of the capacity.  No code holds two shard locks.
 */
#ifndef RC_CACHE_CACHE_H
#define RC_CACHE_CACHE_H

#include <linux/mutex.h>

#include "../compat.h"
#include "../prefetch/unread.h"
#include "../store/algorithm.h"
#include "../store/store.h"
#include "aging.h"
#include "estimator.h"
#include "gate.h"
#include "index.h"
#include "regions.h"

/* How many blocks or buckets a long job handles before it lets go of a lock. */
#define RC_LOCK_BATCH 256

/* See dirty.h. */
enum rc_dirty_list {
	RC_DIRTY_PENDING,	/* in the order in which they became dirty */
	RC_DIRTY_DUE,		/* a flush is waiting for them */
	RC_DIRTY_FAILED,	/* the origin has refused them */
	RC_DIRTY_PICKED,	/* in the batch that is being started */
	RC_NR_DIRTY_LISTS
};

struct rc_shard {
	/* Hits read these, so they must not share a cache line with the lock. */
	struct rc_index index;
	struct rc_evictor evictor;

	/* Protects the shard and its blocks.  Completions take it, so interrupts go off. */
	spinlock_t lock ____cacheline_aligned_in_smp;
	u32 count;			/* of frames: plain blocks, and those of the tier's logs */
	u32 capacity;
	struct rc_tier *tier;		/* NULL unless compression is on */
	struct rc_unread unread;
	struct list_head waiters;
	struct list_head dirty[RC_NR_DIRTY_LISTS];

	/* See dirty.h. */
	u32 nr_dirty;
	u32 nr_stuck;
	u32 dirty_quota;
	u32 quota_batch;
	int new_runs;

	/* See compressed/tier.h. */
	u32 log_frames;
	u32 nr_compressed;
	unsigned long compressed_bytes;
};

struct rc_shape {
	const struct rc_policy_ops *policy;
	unsigned long capacity;		/* in blocks */
	struct rc_tuning tuning;
	bool estimates;			/* keep shadows */
	bool automatic;			/* they choose the policy */
};

struct rc_cache {
	struct rc_shard *shards;
	u32 nr_shards;
	bool locked_hits;		/* some policy in use has a hit() */
	unsigned long max_age;		/* in jiffies; 0 is for ever */
	struct rc_compression __rcu *compression;	/* changes under layout_lock */
	struct rc_regions regions;
	struct rc_counters counters;
	struct rc_aging aging;
	struct rc_estimator estimator;

	struct mutex layout_lock;	/* held to change the next two */
	struct rc_shape shape;
	unsigned long layout_bytes;	/* taken by tables, policies and shadows */

	/* Keeps a search of whole tables apart from a resize.  Never held to allocate. */
	struct mutex rehash_lock;

	struct rc_store store;
	struct rw_semaphore shrink_lock;	/* shared by all who empty segments */
	struct delayed_work trim;	/* gives back frames that stay free */
	atomic_t next_to_reclaim;	/* the shards take turns */
	u32 next_to_pick;
	atomic_long_t dirty_quota ____cacheline_aligned_in_smp;	/* of all shards */
	atomic_long_t dirty_runs;
};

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

/* The next shard, or NULL after the last. */
static inline struct rc_shard *rc_next_shard(struct rc_cache *cache, struct rc_shard *shard)
{
	return shard + 1 < cache->shards + cache->nr_shards ? shard + 1 : NULL;
}

/*
 * @cache is zeroed, and is for a device of about @length sectors.  May block.
 * Returns 0 or -ENOMEM; call rc_cache_exit() either way.
 */
int rc_cache_init(struct rc_cache *cache, struct rc_shape shape, u32 nr_shards, sector_t length);

/* No I/O and no dirty block is left.  May block. */
void rc_cache_exit(struct rc_cache *cache);

/* Returns when all that was under way under a shard's lock is over.  Does not block. */
void rc_cache_barrier(struct rc_cache *cache);

/* The frames in use.  Like the next four, it takes no lock, and suits any context. */
unsigned long rc_cache_count(struct rc_cache *cache);

struct rc_contents {
	u64 blocks;
	u64 compressed_blocks;		/* of those */
	u64 compressed_bytes;
};

struct rc_contents rc_cache_contents(struct rc_cache *cache);

/* Does any shard, or the store, hold more than it should? */
bool rc_cache_overfull(struct rc_cache *cache);

/* Bytes of data and metadata, beyond struct rc_cache itself. */
u64 rc_cache_memory(struct rc_cache *cache);

/* The part of that which goes to the tables for compression. */
u64 rc_compression_memory(struct rc_cache *cache);

/*
 * Change the compressor under load.  Blocks that the old one has compressed are evicted.
 * May block.  Returns 0, or an error of rc_compressor_get() with nothing changed.
 */
int rc_cache_set_compression(struct rc_cache *cache, enum rc_algorithm algorithm);

struct rc_compression_sample {
	u64 plain_bytes;
	u64 stored_bytes;		/* with their headers */
};

/* Try @algorithm on some of the plain blocks.  May block, and fails likewise. */
int rc_cache_sample_compression(struct rc_cache *cache, enum rc_algorithm algorithm,
				struct rc_compression_sample *sample);

/*
 * Change policy, capacity or estimates under load; an automatic @shape needs no
 * policy.  May block.  Returns 0, or -ENOMEM with nothing changed.
 */
int rc_cache_reshape(struct rc_cache *cache, struct rc_shape shape);

/*
 * Likewise for the capacity alone.  Busy and dirty blocks can keep a cache that
 * has shrunk above it until they settle.
 */
int rc_cache_resize(struct rc_cache *cache, unsigned long capacity);

/*
 * Switch to the policy that "auto" has chosen.  May block.  Without memory the
 * policy stays as it is, until the choice changes again.
 */
void rc_cache_follow_choice(struct rc_cache *cache);

/* Which blocks may be evicted to free memory.  Dirty ones never are. */
enum rc_reclaim_level {
	RC_EVICT_NONE,
	RC_EVICT_UNREFERENCED,	/* those whose reference bits have all lapsed */
	RC_EVICT_ANY,
};

/*
 * Free up to @wanted frames, evicting the coldest blocks, but not below the store's
 * floor.  Returns how many.  Does not block; process context.
 */
unsigned long rc_cache_reclaim(struct rc_cache *cache, unsigned long wanted,
			       enum rc_reclaim_level level);

/*
 * Give about @wanted pages of node @nid, or of NUMA_NO_NODE, back to the kernel,
 * and return how many it was.  Their blocks move to frames that are free or that
 * rc_cache_reclaim() makes so.  May reschedule, but waits for nothing.
 */
unsigned long rc_cache_shrink(struct rc_cache *cache, int nid, unsigned long wanted,
			      enum rc_reclaim_level level);

/* Likewise for as many pages as there are free frames. */
void rc_cache_trim(struct rc_cache *cache);

/* Free a block that has left its shard.  Its gate is closed.  Any context. */
void rc_cache_free_block(struct rc_cache *cache, struct rc_block *block);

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

/* Likewise, and remove the compressed blocks that the range touches. */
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

/* Lock the shard of block @key, and look that up.  Any context. */
void rc_cache_lock(struct rc_cache *cache, u64 key, struct rc_cursor *cursor)
	__acquires(&cursor->shard->lock);

/* Tell the policy of a lockless hit, unless the block has gone since. */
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

/*
 * Returns a block that has left the shard, for reuse or rc_cache_free_block(), or
 * NULL if none turned up soon enough.  Shard lock held, process context.
 */
struct rc_block *rc_shard_evict(struct rc_cache *cache, struct rc_shard *shard);

/* A free frame if there is one and the shard @has_room, or else a victim's.  Likewise. */
static __always_inline struct rc_block *rc_shard_take_frame(struct rc_cache *cache,
							    struct rc_shard *shard, bool has_room)
{
	struct rc_block *frame = has_room ? rc_store_get(&cache->store) : NULL;

	if (frame)
		return frame;

	frame = rc_shard_evict(cache, shard);
	if (frame)
		rc_count(&cache->counters, RC_EVICTIONS, 1);
	return frame;
}

/* The block that is to go next, or NULL.  Likewise. */
struct rc_block *rc_shard_next_victim(struct rc_cache *cache, struct rc_shard *shard);

/*
 * Take that from the policy, but leave it in the index with its gate shut.  Returns true
 * if it is idle and clean; it must then be removed or settled.  Likewise.
 */
bool rc_shard_set_aside(struct rc_shard *shard, struct rc_block *victim);

/* Has the next victim gone unused for as long as reference bits last?  Likewise. */
bool rc_shard_victim_is_unreferenced(struct rc_cache *cache, struct rc_shard *shard);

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

/* Put @block, whose key has @hash, into the locked shard's index; and take it out. */
static inline void rc_shard_add(struct rc_cache *cache, struct rc_shard *shard,
				struct rc_block *block, u32 hash)
{
	rc_index_add(&shard->index, block, hash);
	atomic_inc(rc_region_count(&cache->regions, block->node.key));
	WRITE_ONCE(shard->count, shard->count + 1);
}

static inline void rc_shard_remove(struct rc_cache *cache, struct rc_shard *shard,
				   struct rc_block *block)
{
	rc_index_remove(block);
	atomic_dec(rc_region_count(&cache->regions, block->node.key));
	WRITE_ONCE(shard->count, shard->count - 1);
}

static inline void rc_cache_unlock(struct rc_cursor *cursor)
{
	spin_unlock_irqrestore(&cursor->shard->lock, cursor->irq_flags);
}

/* Let others have the lock, which was taken with spin_lock_irq(). */
static inline void rc_shard_cond_resched(struct rc_shard *shard)
	__must_hold(&shard->lock)
{
	spin_unlock_irq(&shard->lock);
	cond_resched();
	spin_lock_irq(&shard->lock);
}

/* A hint, which takes no lock. */
static inline bool rc_cache_may_be_compressed(struct rc_cache *cache, u64 key)
{
	return READ_ONCE(cache->shards[rc_place_of(key, cache->nr_shards).shard].nr_compressed);
}

/*
 * Once for each hold of the lock in which victims are sought.  Interrupts are
 * off, so the search is limited, but a single shard promises the textbook order.
 */
static inline void rc_shard_begin_search(struct rc_cache *cache, struct rc_shard *shard)
{
	rc_evictor_age(&shard->evictor, rc_aging_generation(&cache->aging));
	if (cache->nr_shards > 1)
		rc_evictor_limit_search(&shard->evictor);
}

static inline bool rc_stamp_expired(struct rc_cache *cache, unsigned long stamp)
{
	unsigned long max_age = READ_ONCE(cache->max_age);

	return max_age && jiffies - stamp > max_age;
}

/* The stamp is on another cache line, which a hit has no other need of. */
static inline bool rc_cache_expired(struct rc_cache *cache, struct rc_block *block)
{
	return unlikely(READ_ONCE(cache->max_age)) &&
	       rc_stamp_expired(cache, rc_block_stamp(block));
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

/* Where a block would be.  Good until rcu_read_unlock(). */
struct rc_lookup {
	struct rc_shard *shard;
	struct hlist_head *bucket;
};

static __always_inline struct rc_lookup rc_cache_locate(struct rc_cache *cache, u64 key)
{
	struct rc_place place = rc_place_of(key, cache->nr_shards);
	struct rc_shard *shard = &cache->shards[place.shard];

	return (struct rc_lookup) { shard, rc_index_bucket_rcu(&shard->index, place.hash) };
}

/*
 * A hit: under RCU, peek, begin the hit, copy from the page, end the hit.
 * Either of the first two can fail for a block that is cached, which only means
 * that it takes the lock to tell.
 */
static __always_inline struct rc_block *rc_cache_peek(struct rc_cache *cache, u64 key,
						      struct rc_shard **shard)
{
	struct rc_lookup lookup = rc_cache_locate(cache, key);

	*shard = lookup.shard;
	return rc_bucket_find(lookup.bucket, key);
}

static __always_inline bool rc_cache_begin_hit(struct rc_cache *cache, struct rc_block *block,
					       u64 key)
{
	if (unlikely(!rc_gate_enter(block, key)))
		return false;

	if (unlikely(rc_cache_expired(cache, block))) {
		rc_gate_leave();
		return false;
	}
	rc_node_reference(&block->node, rc_aging_generation(&cache->aging));
	return true;
}

static __always_inline void rc_cache_end_hit(struct rc_cache *cache, struct rc_shard *shard,
					     struct rc_block *block, u64 key)
{
	/* First: the holder of the shard's lock may be waiting for this reader. */
	rc_gate_leave();
	if (READ_ONCE(cache->locked_hits) &&
	    !rc_policy_ignores_hit(READ_ONCE(shard->evictor.active), &block->node))
		rc_cache_locked_hit(cache, key);
}

#endif
