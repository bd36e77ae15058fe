// SPDX-License-Identifier: GPL-2.0
#include "../../cache/compressed/compression.h"
#include "../decompress.h"
#include "prefetch.h"
#include "readahead.h"

static enum rc_presence presence_of(const struct rc_block *block)
{
	if (block->flags & RC_UNREAD)
		return block->node.streamed ? RC_UNREAD_AHEAD : RC_UNREAD_PREFETCH;
	return block->valid == RC_WHOLE_BLOCK ? RC_PRESENT : RC_PARTIAL;
}

enum rc_presence rc_presence(void *context, u64 key)
{
	struct rc_io *io = context;
	struct rc_shard *shard;
	struct rc_block *block;

	/* There is nothing to fetch beyond the end. */
	if (key > rc_key_of(io->origin.length - 1))
		return RC_PRESENT;

	block = rc_cache_peek(&io->cache, key, &shard);
	if (!block)
		return unlikely(rc_compressing(io)) && READ_ONCE(shard->nr_compressed) &&
		       rc_cache_is_compressed(&io->cache, key) ? RC_PRESENT : RC_ABSENT;
	/* The block may be changing, but the answer is only advice. */
	return data_race(presence_of(block));
}

void rc_prefetch_plan(struct rc_io *io, struct bio *bio, const struct rc_stream_request *stream,
		      struct rc_prefetch_request *plan)
{
	struct rc_prefetcher *prefetcher;

	plan->stream = stream;
	plan->sectors = bio_sectors(bio);
	/* The threads of a pool take turns at one job, and so do the kernel's workers. */
	plan->reader = current->flags & PF_KTHREAD ? 0 : current->tgid;
	plan->presence = rc_presence;
	plan->cache = io;
	plan->before = 0;
	plan->after = 0;
	plan->nr_extents = 0;
	if (stream->bypass || rc_io_mode(io) == RC_PASSTHROUGH)
		return;

	rcu_read_lock();
	prefetcher = rcu_dereference(io->prefetch_memory.prefetcher);
	if (prefetcher) {
		if (rc_prefetcher_should_grow(prefetcher) ||
		    rc_prefetcher_should_shrink(prefetcher))
			rc_prefetch_adjust(&io->prefetch_memory);
		rc_prefetcher_plan(prefetcher, plan);
	}
	rcu_read_unlock();
}

void rc_prefetch_issue(struct rc_request *request, const struct rc_prefetch_request *plan)
{
	struct rc_prefetcher *prefetcher;
	struct rc_io *io = request->io;
	u32 blocks = 0, i;

	for (i = 0; i < plan->nr_extents; i++)
		blocks += rc_read_ahead(request, RC_PREFETCH, plan->extents[i].first,
					plan->extents[i].count);

	rcu_read_lock();
	prefetcher = rcu_dereference(io->prefetch_memory.prefetcher);
	if (prefetcher)
		rc_prefetcher_note_fetched(prefetcher, blocks);
	rcu_read_unlock();
}
