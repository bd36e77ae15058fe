// SPDX-License-Identifier: GPL-2.0
/* Growing, shrinking and replacing the prefetcher's history. */
#include <linux/sched.h>

#include "prefetch_memory.h"

struct chunk {
	u8 history[RC_HISTORY_CHUNK_BYTES - RC_HISTORY_CHUNK_SPARE];
	struct rcu_head rcu;
};

static_assert(sizeof(struct chunk) <= RC_HISTORY_CHUNK_BYTES);

static struct rc_prefetcher *locked_prefetcher(struct rc_prefetch_memory *memory)
{
	lockdep_assert(in_task());
	return rcu_dereference_protected(memory->prefetcher, lockdep_is_held(&memory->lock));
}

void rc_prefetch_replace(struct rc_prefetch_memory *memory, struct rc_prefetcher *next)
{
	struct rc_prefetcher *old;

	might_sleep();
	spin_lock(&memory->lock);
	old = locked_prefetcher(memory);
	rcu_assign_pointer(memory->prefetcher, next);
	spin_unlock(&memory->lock);
	if (!old)
		return;

	synchronize_rcu();
	while (old->history.nr_chunks) {
		kfree(rc_history_shrink(&old->history));
		cond_resched();
	}
	kvfree(old);
}

/* Lock held, and the history has a chunk. */
static void free_chunk(struct rc_prefetcher *prefetcher)
{
	struct chunk *chunk = rc_history_shrink(&prefetcher->history);

	kfree_rcu(chunk, rcu);
}

void rc_prefetch_adjust(struct rc_prefetch_memory *memory)
{
	struct rc_prefetcher *prefetcher;
	struct chunk *chunk;

	if (!spin_trylock(&memory->lock))
		return;

	prefetcher = locked_prefetcher(memory);
	if (prefetcher && rc_prefetcher_should_grow(prefetcher)) {
		chunk = kzalloc(sizeof(*chunk), GFP_NOWAIT | __GFP_NOWARN | __GFP_NOMEMALLOC);
		if (chunk)
			rc_history_grow(&prefetcher->history, chunk);
	} else if (prefetcher && rc_prefetcher_should_shrink(prefetcher)) {
		free_chunk(prefetcher);
	}
	spin_unlock(&memory->lock);
}

void rc_prefetch_shrink(struct rc_prefetch_memory *memory, unsigned long part,
			unsigned long whole)
{
	struct rc_prefetcher *prefetcher;
	u32 kept;

	spin_lock(&memory->lock);
	prefetcher = locked_prefetcher(memory);
	if (prefetcher) {
		kept = part < whole ?
		       div64_u64((u64)prefetcher->history.nr_chunks * (whole - part), whole) : 0;
		while (prefetcher->history.nr_chunks > kept)
			free_chunk(prefetcher);
	}
	spin_unlock(&memory->lock);
}

size_t rc_prefetch_bytes(struct rc_prefetch_memory *memory)
{
	struct rc_prefetcher *prefetcher;
	size_t bytes;

	rcu_read_lock();
	prefetcher = rcu_dereference(memory->prefetcher);
	bytes = prefetcher ? rc_prefetcher_memory(prefetcher) : 0;
	rcu_read_unlock();
	return bytes;
}
