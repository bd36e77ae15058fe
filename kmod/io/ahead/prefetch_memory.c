// SPDX-License-Identifier: GPL-2.0
/* Growing, shrinking and replacing the prefetcher's history. */
#include <linux/sched.h>

#include "prefetch_memory.h"

struct chunk {
	u8 log[RC_LOG_CHUNK_BYTES - RC_LOG_CHUNK_SPARE];
	struct rcu_head rcu;
};

static_assert(sizeof(struct chunk) <= RC_LOG_CHUNK_BYTES);

static struct rc_prefetcher *locked_prefetcher(struct rc_prefetch_memory *history)
{
	return rcu_dereference_protected(history->prefetcher, lockdep_is_held(&history->lock));
}

void rc_prefetch_replace(struct rc_prefetch_memory *history, struct rc_prefetcher *next)
{
	struct rc_prefetcher *old;

	spin_lock(&history->lock);
	old = locked_prefetcher(history);
	rcu_assign_pointer(history->prefetcher, next);
	spin_unlock(&history->lock);
	if (!old)
		return;

	synchronize_rcu();
	while (old->log.nr_chunks) {
		kfree(rc_log_shrink(&old->log));
		cond_resched();
	}
	kvfree(old);
}

/* Lock held, and the log has a chunk. */
static void free_chunk(struct rc_prefetcher *prefetcher)
{
	struct chunk *chunk = rc_log_shrink(&prefetcher->log);

	kfree_rcu(chunk, rcu);
}

void rc_prefetch_adjust(struct rc_prefetch_memory *history)
{
	struct rc_prefetcher *prefetcher;
	struct chunk *chunk;

	if (!spin_trylock(&history->lock))
		return;

	prefetcher = locked_prefetcher(history);
	if (prefetcher && rc_prefetcher_should_grow(prefetcher)) {
		chunk = kzalloc(sizeof(*chunk), GFP_NOWAIT | __GFP_NOWARN | __GFP_NOMEMALLOC);
		if (chunk)
			rc_log_grow(&prefetcher->log, chunk);
	} else if (prefetcher && rc_prefetcher_should_shrink(prefetcher)) {
		free_chunk(prefetcher);
	}
	spin_unlock(&history->lock);
}

void rc_prefetch_shrink(struct rc_prefetch_memory *history, unsigned long part,
			unsigned long whole)
{
	struct rc_prefetcher *prefetcher;
	u32 kept;

	spin_lock(&history->lock);
	prefetcher = locked_prefetcher(history);
	if (prefetcher) {
		kept = part < whole ?
		       div64_u64((u64)prefetcher->log.nr_chunks * (whole - part), whole) : 0;
		while (prefetcher->log.nr_chunks > kept)
			free_chunk(prefetcher);
	}
	spin_unlock(&history->lock);
}

size_t rc_prefetch_bytes(struct rc_prefetch_memory *history)
{
	struct rc_prefetcher *prefetcher;
	size_t bytes;

	rcu_read_lock();
	prefetcher = rcu_dereference(history->prefetcher);
	bytes = prefetcher ? rc_prefetcher_memory(prefetcher) : 0;
	rcu_read_unlock();
	return bytes;
}
