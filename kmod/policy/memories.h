/* SPDX-License-Identifier: GPL-2.0 */
/*
 * When each block was last used and how much, in four bytes, for several times
 * as many blocks as the cache holds.  It is lossy: a full set forgets its least
 * valuable entry, and one block in 500 is mistaken for another.
 */
#ifndef RC_POLICY_MEMORIES_H
#define RC_POLICY_MEMORIES_H

#include "kernel.h"

#define RC_MEMORY_WAYS		8
#define RC_MEMORIES_PER_BLOCK	7
#define RC_MEMORY_EPOCHS	4096	/* an entry's epoch wraps at this */

/* Scores below this one are those of a first use. */
#define RC_SCORE_REUSED		2

struct rc_memory {
	u32 tag:12;		/* 0 if the entry is free */
	u32 score:8;
	u32 epoch:12;
};

struct rc_memories {
	struct rc_memory *entries;
	u32 nr_sets;
	u32 hand;
};

static inline u32 rc_memory_age(const struct rc_memory *memory, u32 epoch)
{
	return (epoch - memory->epoch) % RC_MEMORY_EPOCHS;
}

size_t rc_memories_size(u32 capacity);
void rc_memories_init(struct rc_memories *memories, u32 capacity, void *zeroed_storage);
struct rc_memory *rc_memories_find(struct rc_memories *memories, u64 key);
struct rc_memory *rc_memories_get(struct rc_memories *memories, u64 key, u32 epoch, bool *found);
struct rc_memory *rc_memories_sweep(struct rc_memories *memories, u32 epoch);

#endif
