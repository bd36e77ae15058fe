// SPDX-License-Identifier: GPL-2.0
/* Finding, adding and removing compressed blocks, and accounting for their frames. */
#include "tier.h"

/* The key of a log's frame is this and the number of its shard.  No block has such a key. */
#define RC_LOG_FRAME BIT_ULL(63)

/* Same-filled blocks can make the chains 16 entries long. */
#define RC_BUCKET_BATCH (RC_LOCK_BATCH / 4)

#define RC_GARBAGE_SLACK (4 * PAGE_SIZE)

#define RC_ENTRY_KEY_OFFSET offsetof(struct rc_entry, key)
static_assert(offsetof(struct rc_entry, link) == 0);

void rc_tier_wake_worker(struct rc_tier *tier)
{
	struct rc_compression *compression = tier->compression;
	unsigned int index = tier - compression->tiers;

	lockdep_assert_held(&tier->shard->lock);
	if (!test_bit(index, compression->pending) && !READ_ONCE(compression->stopping) &&
	    !test_and_set_bit(index, compression->pending))
		queue_work(system_dfl_wq, &compression->work);
}

/* Have the worker look at the tier, if it holds much garbage. */
static void note_garbage(struct rc_tier *tier)
{
	struct rc_entry_log *log;

	for (log = tier->logs; log < tier->logs + RC_NR_LOGS; log++)
		if (log->garbage > log->bytes / RC_GARBAGE_SHARE + RC_GARBAGE_SLACK ||
		    (log->garbage && log->garbage == log->bytes))
			rc_tier_wake_worker(tier);
}

/* @sign is 1 as @entry joins, and -1 as it leaves. */
static void count_entry(struct rc_tier *tier, struct rc_entry *entry, long sign)
{
	struct rc_shard *shard = tier->shard;

	lockdep_assert_held(&shard->lock);
	atomic_add(sign, rc_region_count(&rc_tier_cache(tier)->regions, entry->key));
	WRITE_ONCE(shard->nr_compressed, shard->nr_compressed + sign);
	if (entry->encoding != RC_SAME_FILLED)
		WRITE_ONCE(shard->compressed_bytes, shard->compressed_bytes + sign * entry->length);
}

static void make_garbage(struct rc_tier *tier, struct rc_entry *entry)
{
	hlist_del_init(&entry->link);
	tier->logs[entry->log].garbage += rc_entry_size(entry->length);
	count_entry(tier, entry, -1);
}

void rc_tier_remove(struct rc_tier *tier, struct rc_entry *entry)
{
	make_garbage(tier, entry);
	note_garbage(tier);
}

struct rc_entry *rc_tier_find(struct rc_cursor *cursor)
{
	struct rc_tier *tier = cursor->shard->tier;
	struct rc_entry *entry;

	lockdep_assert_held(&cursor->shard->lock);
	if (!cursor->shard->nr_compressed)
		return NULL;

	entry = rc_index_search(&tier->index, cursor->key, cursor->hash, RC_ENTRY_KEY_OFFSET);
	if (entry && rc_stamp_expired(cursor->cache, entry->stamp)) {
		rc_tier_remove(tier, entry);
		return NULL;
	}
	return entry;
}

bool rc_cache_is_compressed(struct rc_cache *cache, u64 key)
{
	struct rc_cursor cursor;
	bool found;

	rc_lock_shard_of(cache, key, &cursor);
	found = rc_tier_find(&cursor);
	rc_cache_unlock(&cursor);
	return found;
}

bool rc_cache_find_decoder(struct rc_cache *cache, struct rc_decoding *decoding)
{
	decoding->compression = rcu_dereference(cache->compression);
	if (decoding->compression)
		decoding->decoder = rc_compressor_decoder(decoding->compression->compressor);
	return decoding->compression;
}

bool rc_cursor_is_compressed(struct rc_cursor *cursor)
{
	return rc_tier_find(cursor);
}

void rc_cursor_forget_compressed(struct rc_cursor *cursor)
{
	struct rc_entry *entry = rc_tier_find(cursor);

	if (entry)
		rc_tier_remove(cursor->shard->tier, entry);
}

static void count_frames(struct rc_shard *shard, int change)
{
	WRITE_ONCE(shard->count, shard->count + change);
	WRITE_ONCE(shard->log_frames, shard->log_frames + change);
}

static void free_frames(struct rc_tier *tier, struct rc_block **frames, unsigned int count)
{
	count_frames(tier->shard, -count);
	while (count--) {
		WRITE_ONCE(frames[count]->node.key, 0);
		rc_cache_free_block(rc_tier_cache(tier), frames[count]);
	}
}

static struct rc_block *take_frame(struct rc_tier *tier, struct rc_block *spare)
{
	struct rc_cache *cache = rc_tier_cache(tier);
	struct rc_shard *shard = tier->shard;
	struct rc_block *frame;

	frame = spare ?: rc_shard_take_frame(cache, shard, shard->count < shard->capacity);
	if (!frame)
		return NULL;

	WRITE_ONCE(frame->node.key, RC_LOG_FRAME | (shard - cache->shards));
	count_frames(shard, 1);
	return frame;
}

bool rc_tier_add(struct rc_tier *tier, const struct rc_entry *header, const struct rc_codec *codec,
		 struct rc_block *spare)
{
	struct rc_entry_log *log = &tier->logs[header->log];
	unsigned int needed = rc_entry_log_frames_needed(log, codec->length), i;
	struct rc_block *frames[RC_MAX_NEW_FRAMES];
	struct rc_entry *entry;

	lockdep_assert(in_task());
	if (spare && !needed)
		rc_cache_free_block(rc_tier_cache(tier), spare);
	for (i = 0; i < needed; i++) {
		frames[i] = take_frame(tier, i ? NULL : spare);
		if (!frames[i]) {
			free_frames(tier, frames, i);
			return false;
		}
	}

	entry = rc_entry_log_append(log, codec, frames);
	entry->key = header->key;
	entry->stamp = header->stamp;
	entry->last_use = header->last_use;
	entry->generation = header->generation;
	entry->log = header->log;
	entry->hits = header->hits;
	rc_index_add(&tier->index, &entry->link,
		     rc_place_of(entry->key, rc_tier_cache(tier)->nr_shards).hash);
	count_entry(tier, entry, 1);
	return true;
}

unsigned int rc_tier_pop(struct rc_tier *tier, struct rc_entry_log *log)
{
	struct rc_block *frames[RC_MAX_NEW_FRAMES];
	struct rc_entry *entry = rc_entry_log_tail(log);
	unsigned int count;

	lockdep_assert_held(&tier->shard->lock);
	if (!rc_entry_is_garbage(entry))
		make_garbage(tier, entry);
	count = rc_entry_log_pop(log, frames);
	free_frames(tier, frames, count);
	return count;
}

/* As long as a plain block keeps a reference bit. */
static bool is_referenced(struct rc_cache *cache, const struct rc_entry *entry)
{
	return (u8)(rc_aging_generation(&cache->aging) - entry->generation) < RC_REF_BITS;
}

static bool free_oldest_frame(struct rc_tier *tier, struct rc_entry_log *log,
			      enum rc_reclaim_level level, enum rc_counter counter)
{
	struct rc_cache *cache = rc_tier_cache(tier);
	struct rc_entry *entry;

	if (!log->nr_frames)
		return false;

	do {
		entry = rc_entry_log_tail(log);
		if (rc_entry_is_garbage(entry))
			continue;
		if (level != RC_EVICT_ANY && is_referenced(cache, entry))
			return false;
		rc_count(&cache->counters, counter, 1);
	} while (!rc_tier_pop(tier, log));
	return true;
}

bool rc_tier_free_frame(struct rc_shard *shard, enum rc_reclaim_level level,
			enum rc_counter counter)
{
	struct rc_tier *tier = shard->tier;

	lockdep_assert_held(&shard->lock);
	return shard->log_frames &&
	       (free_oldest_frame(tier, &tier->logs[RC_PROBATION], level, counter) ||
		free_oldest_frame(tier, &tier->logs[RC_MAIN], level, counter));
}

bool rc_tier_move_frame(struct rc_cache *cache, struct rc_block *frame)
{
	u64 key = READ_ONCE(frame->node.key);
	struct rc_block *to = NULL;
	struct rc_shard *shard;

	if (key - RC_LOG_FRAME >= cache->nr_shards)
		return false;

	/* A frame gets and loses that key under this lock. */
	shard = &cache->shards[key - RC_LOG_FRAME];
	spin_lock_irq(&shard->lock);
	if (READ_ONCE(frame->node.key) == key)
		to = rc_store_get(&cache->store);
	if (to) {
		WRITE_ONCE(to->node.key, key);
		rc_entry_log_move_frame(frame, to);
		WRITE_ONCE(frame->node.key, 0);
		rc_store_put(&cache->store, frame);
	}
	spin_unlock_irq(&shard->lock);
	return to;
}

struct key_range {
	struct rc_tier *tier;
	u64 first, last;
};

static void forget_if_within(struct hlist_node *link, void *context)
{
	struct rc_entry *entry = container_of(link, struct rc_entry, link);
	const struct key_range *range = context;

	if (entry->key >= range->first && entry->key <= range->last)
		make_garbage(range->tier, entry);
}

void rc_tier_forget_range(struct rc_tier *tier, u64 first, u64 last)
{
	lockdep_assert_held(&rc_tier_cache(tier)->rehash_lock);
	rc_shard_walk(tier->shard, &tier->index, &tier->shard->nr_compressed, RC_BUCKET_BATCH,
		      forget_if_within, &(struct key_range) { tier, first, last });
	note_garbage(tier);
}

struct rc_hash_table *rc_tier_switch_table(struct rc_tier *tier, struct rc_hash_table *next)
{
	struct rc_cache *cache = rc_tier_cache(tier);

	lockdep_assert_held(&cache->rehash_lock);
	tier->ghosts = rc_tier_table_ghosts(next);
	return rc_shard_rehash(tier->shard, &tier->index, next, RC_ENTRY_KEY_OFFSET,
			       cache->nr_shards, RC_BUCKET_BATCH);
}

bool rc_tier_pop_garbage(struct rc_tier *tier)
{
	struct rc_entry_log *log;

	for (log = tier->logs; log < tier->logs + RC_NR_LOGS; log++) {
		if (log->garbage && rc_entry_is_garbage(rc_entry_log_tail(log))) {
			rc_tier_pop(tier, log);
			return true;
		}
	}
	return false;
}

void rc_tier_trim(struct rc_shard *shard)
{
	unsigned int popped = 0;

	lockdep_assert_held(&shard->lock);
	while (shard->tier && rc_tier_pop_garbage(shard->tier))
		if (++popped % RC_LOCK_BATCH == 0)
			rc_shard_cond_resched(shard);
}

size_t rc_tier_table_bytes(u32 capacity)
{
	return size_add(sizeof(struct rc_hash_table),
			size_mul(capacity, RC_TIER_BUCKETS_PER_BLOCK *
				 (sizeof(struct hlist_head) + sizeof(struct rc_tier_ghost))));
}

struct rc_hash_table *rc_tier_table_create(u32 capacity)
{
	u32 size = capacity * RC_TIER_BUCKETS_PER_BLOCK;

	return rc_hash_table_create(size, size_mul(size, sizeof(struct rc_tier_ghost)));
}
