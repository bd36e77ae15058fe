/* SPDX-License-Identifier: GPL-2.0 */
/* A simulated origin, and what the module measures of it.  Times are in nanoseconds. */
#ifndef SIM_ORIGIN_H
#define SIM_ORIGIN_H

#include "estimate/prices.h"
#include "origin_model.h"

/* The pages that one bio takes. */
#define MAX_TRANSFER_BLOCKS 256

struct origin {
	struct origin_model model;
	struct rc_meter meter;
	u32 block_bytes;
	u32 in_flight;
	u64 last_end;
	u64 sent;		/* requests are numbered from 1 */
};

void origin_init(struct origin *origin, const struct origin_kind *kind, u32 block_bytes);

/* Returns the number of the request. */
u64 origin_send(struct origin *origin, u64 now, u64 offset, u32 bytes, bool is_write);
bool origin_has(struct origin *origin, u64 number);
struct rc_prices origin_prices(struct origin *origin);

/* When the next request ends; UINT64_MAX if there is none. */
u64 origin_next_end(struct origin *origin);

/* End that request, and return its number. */
u64 origin_end_next(struct origin *origin);

#endif
