/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The log: a ring of past requests, indexed by their first block.  Each is also
 * linked to the one before and the one after it in its lane, which is how the
 * requests of one reader are told from those in between.
 *
 * Any number of callers may read and append at once, with no lock.  A race or an
 * overwritten entry yields a wrong entry, never a wrong address.  Nothing blocks.
 */
#ifndef RC_PREFETCH_HISTORY_H
#define RC_PREFETCH_HISTORY_H

#include "../policy/kernel.h"

#define RC_LOG_CHUNK_BYTES	4096
/* The end of a chunk is its provider's. */
#define RC_LOG_CHUNK_SPARE	16
#define RC_LOG_MAX_CHUNKS	32768
#define RC_LOG_MAX_LENGTH	255

/* Positions count from 1, so that zeroes are empty. */
#define RC_LOG_NONE		0

struct rc_log_chunk;

struct rc_log {
	struct rc_log_chunk **chunks;
	u32 nr_chunks;
	u32 newest;		/* a position */
};

/* A copy of an entry. */
struct rc_logged {
	u32 first;		/* the low bits of the block number */
	u32 length;
	u32 before, after;	/* positions, in its lane */
};

/* Returns false if there is no entry at @position. */
bool rc_log_read(const struct rc_log *log, u32 position, struct rc_logged *entry);

/* Append a request to the lane that ends at @before.  Returns its position. */
u32 rc_log_append(struct rc_log *log, u64 first, u32 length, u32 before);

/* Store the positions of up to @max requests that began at @first, newest first. */
u32 rc_log_find(const struct rc_log *log, u64 first, u32 *positions, u32 max);

u32 rc_log_size(const struct rc_log *log);

/* How many requests have been appended since that at @position. */
u32 rc_log_age(const struct rc_log *log, u32 position);

/* Would the next request overwrite the first? */
static inline bool rc_log_at_end(const struct rc_log *log)
{
	return READ_ONCE(log->newest) >= rc_log_size(log);
}

/*
 * The caller serialises these two.  @memory is RC_LOG_CHUNK_BYTES of zeroes, for
 * which chunks[] has room.  What is taken back, or NULL, may still be in use by
 * calls that are under way.
 */
void rc_log_grow(struct rc_log *log, void *memory);
void *rc_log_shrink(struct rc_log *log);

#endif
