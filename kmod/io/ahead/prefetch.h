/* SPDX-License-Identifier: GPL-2.0 */
/* What the prefetcher means for a read that has left the hit path.  Process context. */
#ifndef RC_IO_AHEAD_PREFETCH_H
#define RC_IO_AHEAD_PREFETCH_H

#include "../request.h"

static inline bool rc_prefetching(struct rc_io *io)
{
	return rcu_access_pointer(io->prefetch_memory.prefetcher);
}

/* Of block @key, for the struct rc_io @context.  Only a hint.  Under RCU; no shard is locked. */
enum rc_presence rc_presence(void *context, u64 key);

/* Before @bio changes the cache.  Does not block. */
void rc_prefetch_plan(struct rc_io *io, struct bio *bio, const struct rc_stream_request *stream,
		      struct rc_prefetch_request *plan);

/* After it: start filling the extents of the @plan, for @request. */
void rc_prefetch_issue(struct rc_request *request, const struct rc_prefetch_request *plan);

#endif
