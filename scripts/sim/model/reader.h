/* SPDX-License-Identifier: GPL-2.0 */
/* A program that sends one request at a time.  Times are in nanoseconds. */
#ifndef SIM_READER_H
#define SIM_READER_H

#include "origin.h"
#include "trace/read/accesses.h"

/* A long request waits for the last of its transfers only. */
#define MAX_AWAITED 32

struct reader {
	u32 id;
	u64 now;
	u32 nr_awaited;
	u64 awaited[MAX_AWAITED];	/* requests to the origin */
};

static inline void reader_await(struct reader *reader, u64 number)
{
	for (u32 i = 0; i < reader->nr_awaited; i++)
		if (reader->awaited[i] == number)
			return;
	if (reader->nr_awaited == MAX_AWAITED)
		reader->nr_awaited--;
	reader->awaited[reader->nr_awaited++] = number;
}

/* Send @request as it is, and wait for it. */
static inline void reader_send(struct reader *reader, struct origin *origin,
			       const struct extent *request)
{
	u64 bytes = request->count * origin->block_bytes - request->head - request->tail;

	reader_await(reader, origin_send(origin, reader->now,
					 request->first * origin->block_bytes + request->head,
					 bytes, request->is_write));
}

#endif
