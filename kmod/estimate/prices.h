/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a read costs on the origin, now, in whatever is scarce there: the reader's time while
 * the origin has room, and the origin's capacity when it has none.
 *
 * One rule decides every read that nobody has asked for.  A block is fetched early if its
 * chance of use, times the price of the request that this saves, exceeds its own price.
 *
 * Nothing here blocks.
 */
#ifndef RC_ESTIMATE_PRICES_H
#define RC_ESTIMATE_PRICES_H

#include "../policy/kernel.h"

/* Chances are in units of this. */
#define RC_CERTAIN 65536

/* The CPU time that the cache itself spends on each, which no origin is free of. */
#define RC_OWN_REQUEST_NS	1000
#define RC_OWN_BLOCK_NS		500

/* An origin that answers sooner is bound by the CPU, so all our work adds to its time. */
#define RC_CPU_BOUND_NS		20000

struct rc_prices {
	u32 request_ns;		/* of a request that somebody waits for; 0 until one has ended */
	u32 block_ns;		/* of each block in it */
	u32 max_blocks;		/* that the origin takes in one request */
	u32 room;		/* for so many more requests, before they delay others */
};

/* Is a read of one block known to take less than @ns? */
static inline bool rc_read_takes_under(const struct rc_prices *prices, u32 ns)
{
	return prices->request_ns && prices->request_ns + prices->block_ns < ns;
}

/*
 * The most blocks that are read again, though cached, to make one request of two.  That is
 * never worse than having no cache, so a doubt goes in its favour.
 */
static inline u32 rc_longest_bridge(const struct rc_prices *prices)
{
	if (!prices->request_ns)
		return prices->max_blocks;
	return min(2 * prices->request_ns / max_t(u32, prices->block_ns, RC_OWN_BLOCK_NS),
		   prices->max_blocks);
}

/* Is it worth copying @blocks that are not to be cached, to make one request of several? */
static inline bool rc_copying_pays(const struct rc_prices *prices, u32 blocks)
{
	return !prices->request_ns || prices->request_ns > blocks * RC_OWN_BLOCK_NS;
}

/*
 * Should a read that touches @blocks take the sectors of them that were not asked for?  One in
 * four is used.  But they must not be what makes the origin split the request.
 */
static inline bool rc_rounding_pays(const struct rc_prices *prices, u32 blocks)
{
	return blocks != prices->max_blocks + 1 &&
	       (prices->room || prices->request_ns >= 2ULL * prices->block_ns);
}

/*
 * The chance of use that @blocks need, to be worth fetching in place of a later request: by
 * a request that goes anyway, or by one of their own.  Above RC_CERTAIN if none will do.
 */
u32 rc_break_even(const struct rc_prices *prices, u32 blocks, bool own_request);

/* Reads are filed by the requests that were ahead of them: none, 1, 2 to 3, 4 to 7, and so on. */
#define RC_NR_DEPTHS 10

/* Learns the prices.  Starts as zeroes.  The caller serialises rc_meter_note(). */
struct rc_meter {
	/* The results, which may be read at any time. */
	u32 request_ns;
	u32 block_ns;
	u32 queueing_depth;	/* the fewest requests behind which a read queues; 0 is unknown */
	u32 refusals;		/* of room; a race only moves a probe */

	u32 latency_ns[RC_NR_DEPTHS];	/* less that of the blocks; moving averages, 0 is unknown */
	u32 samples;
	u32 last_sectors;
	u64 sectors, pairs, busy_ns, pairs_by_sectors, pairs_by_busy_ns, stalled_ns;	/* sums */
};

/* A read that has ended. */
struct rc_sample {
	u32 sectors;
	u32 ahead;		/* requests that were in flight when it was sent */
	u64 latency_ns;		/* 0 if that time may have been the sender's own */
	u64 busy_ns;		/* since it was sent, or the last request ended if later */
};

/* Returns true if it has revised the prices. */
bool rc_meter_note(struct rc_meter *meter, const struct rc_sample *sample, u32 block_sectors);

/* With so many requests @in_flight.  Needs no lock. */
struct rc_prices rc_meter_prices(struct rc_meter *meter, u32 in_flight, u32 max_blocks);

#endif
