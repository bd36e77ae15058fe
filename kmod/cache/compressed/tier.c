// SPDX-License-Identifier: GPL-2.0
/* Finding, adding and removing compressed blocks, and accounting for their frames. */
#include "tier.h"

/* The key of a log's frame is this and the number of its shard.  No block has such a key. */
#define RC_LOG_FRAME BIT_ULL(63)

/* Same-filled blocks can make the chains 16 entries long. */
#define RC_BUCKET_BATCH (RC_LOCK_BATCH / 4)

static struct hlist_head *bucket_of(struct rc_tier_table *table, u32 hash)
{
	return &table->buckets[rc_scale_hash(hash, table->size)];
}

static struct rc_entry *find_in(struct rc_tier_table *table, u64 key, u32 hash)
{
	struct rc_entry *entry;

	hlist_for_each_entry(entry, bucket_of(table, hash), link)
		if (entry->key == key)
			return entry;
	return NULL;
}

static void hash_entry(struct rc_tier *tier, struct rc_entry *entry)
{
	u32 hash = rc_place_of(entry->key, rc_tier_cache(tier)->nr_shards).hash;

	hlist_add_head(&entry->link, bucket_of(tier->table, hash));
}

/* @sign is 1 as @entry joins, and -1 as it leaves. */
static void count_entry(struct rc_tier *tier, struct rc_entry *entry, long sign)
{
	struct rc_shard *shard = tier->shard;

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
	rc_tier_note_garbage(tier);
}

struct rc_entry *rc_tier_find(struct rc_cursor *cursor)
{
	struct rc_tier *tier = cursor->shard->tier;
	struct rc_entry *entry;

	if (!cursor->shard->nr_compressed)
		return NULL;

	entry = find_in(tier->table, cursor->key, cursor->hash);
	if (!entry && tier->retiring)
		entry = find_in(tier->retiring, cursor->key, cursor->hash);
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

void rc_tier_forget(struct rc_cursor *cursor)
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
	hash_entry(tier, entry);
	count_entry(tier, entry, 1);
	return true;
}

unsigned int rc_tier_pop(struct rc_tier *tier, struct rc_entry_log *log)
{
	struct rc_block *frames[RC_MAX_NEW_FRAMES];
	struct rc_entry *entry = rc_entry_log_tail(log);
	unsigned int count;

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

void rc_tier_forget_range(struct rc_tier *tier, u64 first, u64 last)
{
	struct rc_tier_table *table = tier->table;
	struct hlist_node *next;
	struct rc_entry *entry;
	u32 bucket;

	for (bucket = 0; bucket < table->size && tier->shard->nr_compressed; bucket++) {
		hlist_for_each_entry_safe(entry, next, &table->buckets[bucket], link)
			if (entry->key >= first && entry->key <= last)
				make_garbage(tier, entry);
		if (bucket % RC_BUCKET_BATCH == RC_BUCKET_BATCH - 1)
			rc_shard_cond_resched(tier->shard);
	}
	rc_tier_note_garbage(tier);
}

struct rc_tier_table *rc_tier_switch_table(struct rc_tier *tier, struct rc_tier_table *next)
{
	struct rc_tier_table *old = tier->table;
	struct hlist_node *following;
	struct rc_entry *entry;
	u32 bucket;

	tier->retiring = old;
	tier->table = next;
	for (bucket = 0; bucket < old->size; bucket++) {
		hlist_for_each_entry_safe(entry, following, &old->buckets[bucket], link) {
			hlist_del(&entry->link);
			hash_entry(tier, entry);
		}
		if (bucket % RC_BUCKET_BATCH == RC_BUCKET_BATCH - 1)
			rc_shard_cond_resched(tier->shard);
	}
	tier->retiring = NULL;
	return old;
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

	while (shard->tier && rc_tier_pop_garbage(shard->tier))
		if (++popped % RC_LOCK_BATCH == 0)
			rc_shard_cond_resched(shard);
}

size_t rc_tier_table_bytes(u32 capacity)
{
	return size_add(sizeof(struct rc_tier_table),
			size_mul(capacity, RC_TIER_BUCKETS_PER_BLOCK *
				 (sizeof(struct hlist_head) + sizeof(struct rc_tier_ghost))));
}

struct rc_tier_table *rc_tier_table_create(u32 capacity)
{
	struct rc_tier_table *table;

	table = kvzalloc(rc_tier_table_bytes(capacity), GFP_KERNEL | __GFP_NOWARN);
	if (table) {
		table->size = capacity * RC_TIER_BUCKETS_PER_BLOCK;
		table->ghosts.places = (struct rc_tier_ghost *)(table->buckets + table->size);
		table->ghosts.count = table->size;
	}
	return table;
}
