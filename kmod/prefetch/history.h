/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The history: a ring of past requests, indexed by their first block.  Each is also
 * linked to the one before and the one after it in its lane, which is how the
 * requests of one reader are told from those in between.
 *
 * Any number of callers may read and append at once, with no lock.  A race or an
 * overwritten entry yields a wrong entry, never a wrong address.  Nothing blocks.
 */
#ifndef RC_PREFETCH_HISTORY_H
#define RC_PREFETCH_HISTORY_H

#include "../policy/kernel.h"

#define RC_HISTORY_CHUNK_BYTES	4096
/* The end of a chunk is its provider's. */
#define RC_HISTORY_CHUNK_SPARE	16
#define RC_HISTORY_MAX_CHUNKS	32768
#define RC_HISTORY_MAX_LENGTH	255

/* Positions count from 1, so that zeroes are empty. */
#define RC_HISTORY_NONE		0

struct rc_history_chunk;

struct rc_history {
	struct rc_history_chunk **chunks;
	u32 nr_chunks;
	u32 newest;		/* a position */
};

/* A copy of an entry. */
struct rc_past_read {
	u32 first;		/* the low bits of the block number */
	u32 length;
	u32 before, after;	/* positions, in its lane */
};

/* Returns false if there is no entry at @position. */
bool rc_history_read(const struct rc_history *history, u32 position, struct rc_past_read *entry);

/* Append a request to the lane that ends at @before.  Returns its position. */
u32 rc_history_append(struct rc_history *history, u64 first, u32 length, u32 before);

/* Store the positions of up to @max requests that began at @first, newest first. */
u32 rc_history_find(const struct rc_history *history, u64 first, u32 *positions, u32 max);

u32 rc_history_size(const struct rc_history *history);

/* How many requests have been appended since that at @position. */
u32 rc_history_age(const struct rc_history *history, u32 position);

/* Would the next request overwrite the first? */
static inline bool rc_history_at_end(const struct rc_history *history)
{
	return READ_ONCE(history->newest) >= rc_history_size(history);
}

/*
 * The caller serialises growing and shrinking.
 *  @memory is RC_HISTORY_CHUNK_BYTES of zeroes, for
 * which chunks[] has room.  What is taken back, or NULL, may still be in use by
 * calls that are under way.
 */
void rc_history_grow(struct rc_history *history, void *memory);
void *rc_history_shrink(struct rc_history *history);

#endif
