/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Spotting sequential streams among the requests, and pacing their read-ahead.
 *
 * Any number of callers may run at once, with no lock.  All here is advice, so a
 * race costs no more than a read-ahead that is missed or wasted.  Nothing blocks.
 */
#ifndef RC_PREFETCH_STREAMS_H
#define RC_PREFETCH_STREAMS_H

#include "lengths.h"

#define RC_STREAM_SETS		96
#define RC_STREAM_WAYS		8
#define RC_NR_CANDIDATES	2048
#define RC_LONGEST_WINDOW	16384

/* In blocks. */
struct rc_stream {
	u64 next;		/* where it is expected to go on */
	u64 length;
	u16 lead;		/* how far beyond that its read-ahead reaches */
	u16 window;		/* the size of the last read-ahead */
	u32 gap;		/* between its requests, by the clock; 0 once it has ended */
	u32 seen_at;		/* by the clock */
	u32 planned_at;		/* by the clock */
};

/* A byte for each stream of a set: a hash of its region, or 0 if it is free. */
union rc_stream_tags {
	u8 way[RC_STREAM_WAYS];
	u64 all;
};

/* All zeroes is empty. */
struct rc_streams {
	u32 clock;		/* in requests */
	u32 next_to_sweep;	/* a set */
	struct rc_lengths lengths;
	union rc_stream_tags tags[RC_STREAM_SETS] ____cacheline_aligned_in_smp;
	struct rc_stream streams[RC_STREAM_SETS][RC_STREAM_WAYS];
	u64 candidates[RC_NR_CANDIDATES];
};

/* What each CPU keeps to itself, so as to write the rest less often.  Starts as zeroes. */
struct rc_stream_cpu {
	u32 unclocked;		/* requests */
	u32 random_run;		/* requests in a row that continued nothing */
};

/* A request for blocks [first, end), and what to do about it. */
struct rc_stream_request {
	u64 first;
	u64 end;
	bool starts_inside;	/* its first block */
	bool missed;		/* a block that it needs is absent */
	u32 max_window;		/* 0 for no read-ahead; RC_LONGEST_WINDOW at most */
	unsigned long capacity;	/* of the cache */
	u64 cutoff;		/* 0 for none */
	struct rc_stream_cpu *cpu;
	struct rc_prices prices;	/* unless max_window is 0 */

	bool in_stream;
	u64 length;		/* of that stream so far, unless this request starts it */
	bool bypass;		/* its stream is longer than the cutoff */
	u64 ahead_first;
	u32 ahead_count;
};

/* Blocks that were read ahead are kept until this fraction of the cache has been replaced. */
#define RC_READ_AHEAD_SHARE 3

/* Several streams must fit in that share. */
#define RC_WINDOWS_PER_CACHE 32

static inline u32 rc_max_window(unsigned long setting, unsigned long capacity)
{
	return min(setting, capacity / RC_WINDOWS_PER_CACHE);
}

/* Returns true, with the advice filled in, if @request belongs to a known stream. */
bool rc_streams_continue(struct rc_streams *streams, struct rc_stream_request *request);

/* As rc_streams_continue(), but @request may also begin a stream. */
void rc_streams_note(struct rc_streams *streams, struct rc_stream_request *request);

#endif
