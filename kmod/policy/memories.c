// SPDX-License-Identifier: GPL-2.0
/* A set-associative table of memories. */
#include "memories.h"
#include "sharding.h"

/* Leaves the hand time to come round before an epoch wraps. */
#define MAX_AGE (RC_MEMORY_EPOCHS * 3 / 4)

static u32 nr_sets(u32 capacity)
{
	return capacity * RC_MEMORIES_PER_BLOCK / RC_MEMORY_WAYS + 1;
}

size_t rc_memories_size(u32 capacity)
{
	return nr_sets(capacity) * RC_MEMORY_WAYS * sizeof(struct rc_memory);
}

void rc_memories_init(struct rc_memories *memories, u32 capacity, void *zeroed_storage)
{
	memories->entries = zeroed_storage;
	memories->nr_sets = nr_sets(capacity);
}

static struct rc_memory *set_of(struct rc_memories *memories, u64 key)
{
	return &memories->entries[rc_scale_hash(rc_hash_key(key), memories->nr_sets) *
				  RC_MEMORY_WAYS];
}

static u32 tag_of(u64 key)
{
	return key * 0xa54ff53a5f1d36f1ULL >> 52 ?: 1;
}

/* Both searches run on every miss, and their loops would cost as much as their bodies. */
static __always_inline struct rc_memory *find_in_set(struct rc_memory *set, u32 tag)
{
	u32 way;

#pragma GCC unroll 8
	for (way = 0; way < RC_MEMORY_WAYS; way++)
		if (set[way].tag == tag)
			return &set[way];
	return NULL;
}

/* NULL if @key is not remembered. */
struct rc_memory *rc_memories_find(struct rc_memories *memories, u64 key)
{
	return find_in_set(set_of(memories, key), tag_of(key));
}

/* A block that has been used before is remembered for twice as long. */
static struct rc_memory *stalest_in_set(struct rc_memory *set, u32 epoch)
{
	u32 most = 0, stalest = 0, way;

#pragma GCC unroll 8
	for (way = 0; way < RC_MEMORY_WAYS; way++) {
		u32 staleness;

		if (!set[way].tag)
			return &set[way];
		staleness = rc_memory_age(&set[way], epoch) << (set[way].score < RC_SCORE_REUSED);
		if (staleness > most) {
			most = staleness;
			stalest = way;
		}
	}
	return &set[stalest];
}

/* Unless it was @found, the entry is new, and has only its tag. */
struct rc_memory *rc_memories_get(struct rc_memories *memories, u64 key, u32 epoch, bool *found)
{
	struct rc_memory *set = set_of(memories, key), *memory;
	u32 tag = tag_of(key);

	memory = find_in_set(set, tag);
	*found = memory;
	if (!memory) {
		memory = stalest_in_set(set, epoch);
		*memory = (struct rc_memory) { .tag = tag };
	}
	return memory;
}

/* Move the hand on by one entry, and return that unless it is free or has expired. */
struct rc_memory *rc_memories_sweep(struct rc_memories *memories, u32 epoch)
{
	struct rc_memory *memory = &memories->entries[memories->hand];

	if (++memories->hand == memories->nr_sets * RC_MEMORY_WAYS)
		memories->hand = 0;
	if (rc_memory_age(memory, epoch) > MAX_AGE)
		memory->tag = 0;
	return memory->tag ? memory : NULL;
}
