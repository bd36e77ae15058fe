/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Choosing blocks to fetch before they are asked for: those that followed the
 * same request in the past, and those around it.
 *
 * Any number of callers may run at once, with no lock.  All here is advice, so a
 * race costs no more than a prefetch that is missed or wasted.
 */
#ifndef RC_PREFETCH_PREFETCHER_H
#define RC_PREFETCH_PREFETCHER_H

#include "history.h"
#include "model.h"
#include "streams.h"

/* All that a prefetcher holds stays within this fraction of the cache's size. */
#define RC_HISTORY_SHARE	25
#define RC_NR_LANES		64
#define RC_MAX_PREFETCHES	24

struct rc_lane {
	u32 newest;		/* a position in the history */
	u32 first;		/* of that request */
	u32 outcomes;		/* a bit for each request, newest lowest: it missed nothing */
};

struct rc_prefetcher {
	u32 max_chunks;

	struct rc_history history;
	u32 wanted_chunks;
	bool idle;		/* it has not helped lately */
	u32 seed;
	u32 requests, matched, helped;	/* since the last review */
	struct rc_lane lanes[RC_NR_LANES];
	struct rc_model model;
};

enum rc_presence {
	RC_ABSENT,
	RC_PARTIAL,		/* some of its sectors are missing */
	RC_UNREAD_AHEAD,	/* read ahead for a stream, and not yet asked for */
	RC_UNREAD_PREFETCH,
	RC_PRESENT,
};

struct rc_extent {
	u64 first;
	u32 count;
};

/* A read that is about to be served, and what to fetch with it and after it. */
struct rc_prefetch_request {
	const struct rc_stream_request *stream;	/* as rc_streams_note() has left it */
	u32 sectors;
	u32 reader;		/* tells readers apart, where that is known */
	enum rc_presence (*presence)(void *cache, u64 block);
	void *cache;

	u32 before, after;	/* blocks by which to widen the request */
	u32 nr_extents;
	struct rc_extent extents[RC_MAX_PREFETCHES];
};

/* Is a cache of so many blocks large enough to have one? */
bool rc_prefetcher_fits(u64 capacity, u32 block_bytes);

/* May block.  Returns NULL if memory is short.  Empty its history, then free it with kvfree(). */
struct rc_prefetcher *rc_prefetcher_create(u64 capacity, u32 block_bytes);

/* The rest do not block. */
size_t rc_prefetcher_memory(const struct rc_prefetcher *prefetcher);

void rc_prefetcher_plan(struct rc_prefetcher *prefetcher, struct rc_prefetch_request *request);

/* So many @blocks of a plan's extents were absent, and are being fetched. */
static inline void rc_prefetcher_note_fetched(struct rc_prefetcher *prefetcher, u32 blocks)
{
	rc_model_advance(&prefetcher->model, blocks);
}

/* The history's memory is the caller's to provide.  Ask before each plan. */
static inline bool rc_prefetcher_should_grow(const struct rc_prefetcher *prefetcher)
{
	return READ_ONCE(prefetcher->history.nr_chunks) < READ_ONCE(prefetcher->wanted_chunks) &&
	       rc_history_at_end(&prefetcher->history);
}

static inline bool rc_prefetcher_should_shrink(const struct rc_prefetcher *prefetcher)
{
	return READ_ONCE(prefetcher->history.nr_chunks) > READ_ONCE(prefetcher->wanted_chunks);
}

#endif
