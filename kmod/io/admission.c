// SPDX-License-Identifier: GPL-2.0
/*
 * The shadows see only a slice of the blocks, and may overlook a small set that has become
 * hot.  So a few reads are still admitted, and real hits put an end to the passing too.
 */
#include "../cache/lookup.h"
#include "admission.h"
#include "decompress.h"

#define RC_MISSES_PER_ADMISSION 32

/* On this CPU, without those that were fetched early.  A move to another only misjudges once. */
static u32 hits_of_reuse(struct rc_io *io)
{
	const atomic64_t *value = raw_cpu_ptr(io->cache.counters.cpu)->value;

	return atomic64_read(&value[RC_READ_HITS]) - atomic64_read(&value[RC_READAHEAD_HITS]) -
	       atomic64_read(&value[RC_PREFETCH_HITS]);
}

/* Hits in one period may be chance, so it takes two in a row. */
static void look_for_hits(struct rc_io *io)
{
	struct rc_cpu_counters __percpu *cpu = io->cache.counters.cpu;
	u32 hits = hits_of_reuse(io);
	bool had_hits = (s32)(hits - this_cpu_xchg(cpu->hits_at_admission, hits)) > 0;

	if (this_cpu_xchg(cpu->had_hits, had_hits) && had_hits)
		rc_estimator_note_reuse(&io->cache.estimator);
}

bool rc_may_skip_admission(struct rc_io *io, u64 key)
{
	struct rc_shard *shard = &io->cache.shards[rc_place_of(key, io->cache.nr_shards).shard];

	/* With compression, the cache may hold more than the largest shadow. */
	if (data_race(shard->count < shard->capacity) || rc_compressing(io))
		return false;
	if (this_cpu_inc_return(io->cache.counters.cpu->unadmitted) % RC_MISSES_PER_ADMISSION)
		return true;

	look_for_hits(io);
	return false;
}
