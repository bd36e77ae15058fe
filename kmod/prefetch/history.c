// SPDX-License-Identifier: GPL-2.0
/*
 * Each chunk brings its share of the entries and of the hash buckets, so both grow
 * a chunk at a time.  The buckets split as in linear hashing, except that nothing
 * is rehashed: both halves start with the whole chain, and a search skips the rest.
 */
#include "../policy/sharding.h"
#include "history.h"

#define CHUNK_BUCKETS	128
#define CHUNK_ENTRIES	297
#define LENGTH_BITS	8
#define LONGEST_SEARCH	16

struct entry {
	u32 first;
	u32 older_and_length;	/* the position of the next in its bucket, above the length */
	u16 before, after;	/* distances; 0 is none */
};

struct rc_history_chunk {
	u32 buckets[CHUNK_BUCKETS];
	struct entry entries[CHUNK_ENTRIES];
};

static_assert(sizeof(struct rc_history_chunk) <= RC_HISTORY_CHUNK_BYTES - RC_HISTORY_CHUNK_SPARE);
static_assert(RC_HISTORY_MAX_CHUNKS * CHUNK_ENTRIES < BIT(32 - LENGTH_BITS));

u32 rc_history_size(const struct rc_history *history)
{
	return READ_ONCE(history->nr_chunks) * CHUNK_ENTRIES;
}

static u32 distance(const struct rc_history *history, u32 from, u32 to)
{
	return to >= from ? to - from : to + rc_history_size(history) - from;
}

u32 rc_history_age(const struct rc_history *history, u32 position)
{
	return distance(history, position, READ_ONCE(history->newest));
}

static __always_inline struct entry *entry_at(const struct rc_history *history, u32 position)
{
	struct rc_history_chunk *chunk;

	if (--position >= rc_history_size(history))
		return NULL;
	chunk = READ_ONCE(history->chunks[position / CHUNK_ENTRIES]);
	return chunk ? &chunk->entries[position % CHUNK_ENTRIES] : NULL;
}

/* The chunk whose buckets were split to make those of chunk @index, which is not 0. */
static u32 parent_of(u32 index)
{
	return index - BIT(ilog2(index));
}

static __always_inline u32 *bucket_of(const struct rc_history *history, u64 first)
{
	u32 nr_chunks = READ_ONCE(history->nr_chunks), hash = rc_hash_key(first), index;
	struct rc_history_chunk *chunk;

	if (!nr_chunks)
		return NULL;
	index = hash & (BIT(ilog2(nr_chunks) + 1) - 1);
	chunk = READ_ONCE(history->chunks[index < nr_chunks ? index : parent_of(index)]);
	return chunk ? &chunk->buckets[rc_scale_hash(hash, CHUNK_BUCKETS)] : NULL;
}

bool rc_history_read(const struct rc_history *history, u32 position, struct rc_past_read *copy)
{
	struct entry *entry = entry_at(history, position);
	u32 size = rc_history_size(history), before, after;

	if (!entry)
		return false;

	before = READ_ONCE(entry->before);
	after = READ_ONCE(entry->after);
	copy->first = READ_ONCE(entry->first);
	copy->length = READ_ONCE(entry->older_and_length) & RC_HISTORY_MAX_LENGTH;
	copy->before = before ? position - before + (before < position ? 0 : size) :
				RC_HISTORY_NONE;
	copy->after = after ? position + after - (position + after > size ? size : 0) :
			      RC_HISTORY_NONE;
	return copy->length;
}

u32 rc_history_append(struct rc_history *history, u64 first, u32 length, u32 before)
{
	u32 newest = READ_ONCE(history->newest),
	    position = newest < rc_history_size(history) ? newest + 1 : 1;
	struct entry *entry, *previous;
	u32 *bucket, gap;

	/* At once, so that two callers seldom take the same entry. */
	WRITE_ONCE(history->newest, position);
	entry = entry_at(history, position);
	bucket = bucket_of(history, first);
	if (!entry || !bucket)
		return RC_HISTORY_NONE;

	previous = entry_at(history, before);
	gap = distance(history, before, position);
	if (previous && gap <= U16_MAX && !READ_ONCE(previous->after))
		WRITE_ONCE(previous->after, gap);
	else
		gap = 0;

	WRITE_ONCE(entry->first, first);
	WRITE_ONCE(entry->older_and_length,
		   READ_ONCE(*bucket) << LENGTH_BITS | min_t(u32, length, RC_HISTORY_MAX_LENGTH));
	WRITE_ONCE(entry->before, gap);
	WRITE_ONCE(entry->after, 0);
	WRITE_ONCE(*bucket, position);
	return position;
}

u32 rc_history_find(const struct rc_history *history, u64 first, u32 *positions, u32 max)
{
	u32 *bucket = bucket_of(history, first);
	u32 position = bucket ? READ_ONCE(*bucket) : RC_HISTORY_NONE;
	u32 found = 0, least_age = 0, steps;

	for (steps = 0; steps < LONGEST_SEARCH && found < max; steps++) {
		struct entry *entry = entry_at(history, position);
		u32 age = rc_history_age(history, position);

		/* A link to a newer entry leads to one that has been overwritten. */
		if (!entry || age < least_age)
			break;
		if (READ_ONCE(entry->first) == (u32)first)
			positions[found++] = position;
		least_age = age + 1;
		position = READ_ONCE(entry->older_and_length) >> LENGTH_BITS;
	}
	return found;
}

void rc_history_grow(struct rc_history *history, void *memory)
{
	struct rc_history_chunk *chunk = memory;
	u32 index = history->nr_chunks, i;

	for (i = 0; index && i < CHUNK_BUCKETS; i++)
		chunk->buckets[i] = READ_ONCE(history->chunks[parent_of(index)]->buckets[i]);
	/* Callers go by the pointer, and must find the buckets behind it. */
	smp_store_release(&history->chunks[index], chunk);
	WRITE_ONCE(history->nr_chunks, index + 1);
}

void *rc_history_shrink(struct rc_history *history)
{
	struct rc_history_chunk *chunk;

	if (!history->nr_chunks)
		return NULL;

	WRITE_ONCE(history->nr_chunks, history->nr_chunks - 1);
	chunk = history->chunks[history->nr_chunks];
	WRITE_ONCE(history->chunks[history->nr_chunks], NULL);
	return chunk;
}
