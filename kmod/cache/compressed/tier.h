/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The compressed blocks of one shard.
 *
 * They are clean and wholly valid, and a block is never both here and in the
 * shard's index.  The frames of the logs are part of the shard's count, so
 * the capacity bounds plain and compressed data together.
 *
 * A block that has never been used again goes to the probation log, and any other to
 * the main log, so that a scan passes through the first.  balance.h tells what is
 * compressed and what is evicted.
 *
 * Unless it says otherwise, each function needs the shard's lock, and does not block.
 */
#ifndef RC_CACHE_COMPRESSED_TIER_H
#define RC_CACHE_COMPRESSED_TIER_H

#include "../evict.h"
#include "../reclaim.h"
#include "compression.h"
#include "ghosts.h"
#include "log.h"

enum rc_entry_log_id { RC_PROBATION, RC_MAIN, RC_NR_LOGS };

#define RC_TIER_BUCKETS_PER_BLOCK 2

/* A log is compacted when more than this fraction of it is garbage. */
#define RC_GARBAGE_SHARE 16

struct rc_tier {
	struct rc_compression *compression;
	struct rc_shard *shard;
	struct rc_index index;
	struct rc_tier_ghosts ghosts;
	struct rc_entry_log logs[RC_NR_LOGS];
	bool walking;			/* in a search of the tables, none may become plain */

	/* balance.h explains the rules that these serve. */
	u32 target_count;		/* the worker brings the shard's count down to this */
	u32 backlog;			/* blocks that requests evicted for want of room */
	u32 ghost_credit;		/* blocks in use that may yet be compressed or evicted */
	u32 probation_bonus;		/* beyond probation's share, in half frames */
	u32 failures;			/* to compress, lately */
	u32 to_skip;			/* admissions until compression is tried again */
	u32 clock;			/* hits, and blocks that have joined */
	u32 idle_budget;		/* steps that may be spent looking for idle blocks */
	u32 idle_factor;		/* extra reuse distances until a block is idle */
	u32 idle_factor_since;		/* by the clock */
	u32 last_distance;		/* the reuse distance of the last hit */
	u64 reuse_distance;		/* a moving sum of those */
} ____cacheline_aligned_in_smp;

/* What a cache has while compression is on. */
struct rc_compression {
	struct rc_cache *cache;
	enum rc_algorithm algorithm;
	struct rc_compressor *compressor;
	bool stopping;

	/* One worker serves the shards that are marked here. */
	struct work_struct work;
	DECLARE_BITMAP(pending, RC_MAX_SHARDS);
	struct rc_codec encoder;
	struct rc_tier tiers[];
};

static inline struct rc_cache *rc_tier_cache(struct rc_tier *tier)
{
	return tier->compression->cache;
}

/* A tier's table has as many ghosts as buckets, after those. */
static inline struct rc_tier_ghosts rc_tier_table_ghosts(struct rc_hash_table *table)
{
	return (struct rc_tier_ghosts) { (void *)(table->buckets + table->size), table->size };
}

/* tier.c */

void rc_tier_wake_worker(struct rc_tier *tier);

/* The compressed block at @cursor, or NULL.  One that has outlived max_age is removed. */
struct rc_entry *rc_tier_find(struct rc_cursor *cursor);

/* Make @entry garbage. */
void rc_tier_remove(struct rc_tier *tier, struct rc_entry *entry);

/*
 * Store what @codec has encoded as the block that @header describes.  @spare is a free
 * frame or NULL, and is taken over.  Returns false if there is no room.  Process context.
 */
bool rc_tier_add(struct rc_tier *tier, const struct rc_entry *header, const struct rc_codec *codec,
		 struct rc_block *spare);

/* Take the tail off @log, removing it unless it is garbage.  Returns the frames freed. */
unsigned int rc_tier_pop(struct rc_tier *tier, struct rc_entry_log *log);

/* Take off a tail that is garbage.  Returns false if there is none. */
bool rc_tier_pop_garbage(struct rc_tier *tier);

/*
 * Evict the oldest blocks until a frame is free, and add them to @counter.  Returns
 * false if there are none that @level allows.  The shard need have no tier.
 */
bool rc_tier_free_frame(struct rc_shard *shard, enum rc_reclaim_level level,
			enum rc_counter counter);

/* Lock not held.  If @frame is in a log, move it to a free one and return true. */
bool rc_tier_move_frame(struct rc_cache *cache, struct rc_block *frame);

/* Remove the blocks from @first to @last.  Needs rehash_lock; lets go of the shard's at times. */
void rc_tier_forget_range(struct rc_tier *tier, u64 first, u64 last);

/* Move to the table @next, and return the old one.  Locks as rc_tier_forget_range(). */
struct rc_hash_table *rc_tier_switch_table(struct rc_tier *tier, struct rc_hash_table *next);

/* Free the garbage at the tails.  The shard need have no tier.  Lets go of its lock at times. */
void rc_tier_trim(struct rc_shard *shard);

/* For a shard of @capacity.  No lock; may block.  Free the table with kvfree(). */
struct rc_hash_table *rc_tier_table_create(u32 capacity);
size_t rc_tier_table_bytes(u32 capacity);

/* balance.c */

/*
 * Tell the policy of the miss at @cursor, and make room.  Returns false if the block must
 * not be admitted: it is compressed and is only to be read, or a promotion has no room.
 */
bool rc_tier_begin_admission(struct rc_cursor *cursor, enum rc_reason reason);

/* worker.c */
void rc_compression_work(struct work_struct *work);

#endif
