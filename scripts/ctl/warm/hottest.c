// SPDX-License-Identifier: GPL-2.0
/* Filling a cache with the start of a list. With compression, the data decides how much fits. */
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/compression.h"
#include "warm/warm.h"

#define MAX_PASSES	8
#define POLL_US		100000

static int preload_first(const struct blockdev *cache, const struct extents *list, __u64 blocks)
{
	struct extents wanted = {};
	int error;

	for (size_t i = 0; i < list->count && wanted.blocks < blocks; i++)
		extents_append(&wanted, list->item[i].first,
			       MIN(list->item[i].count, blocks - wanted.blocks));
	extents_sort(&wanted);
	error = preload(cache, &wanted, true);
	free(wanted.item);
	return error;
}

/* The count stops growing at the latest when the cache is full. */
static void await_compressor(const struct blockdev *cache)
{
	__u64 before, now = counter(cache, "compressed_blocks");

	do {
		before = now;
		usleep(POLL_US);
		now = counter(cache, "compressed_blocks");
	} while (now > before);
}

/* Blocks that arrive faster than they are compressed evict others. Then room is made for those. */
static int preload_in_passes(const struct blockdev *cache, const struct extents *list, __u64 blocks)
{
	for (int pass = 0; pass < MAX_PASSES; pass++) {
		__u64 evictions = counter(cache, "evictions");
		__u64 held = counter(cache, "cached_blocks");
		int error = preload_first(cache, list, blocks);

		if (error || counter(cache, "evictions") == evictions ||
		    (pass && counter(cache, "cached_blocks") <= held))
			return error;
		await_compressor(cache);
	}
	return 0;
}

int preload_hottest(const struct blockdev *cache, const struct extents *hottest_first,
		    __u64 *blocks)
{
	__u64 capacity = cache_capacity(cache);
	double gain;
	int error;

	*blocks = MIN(hottest_first->blocks, capacity);
	error = preload_first(cache, hottest_first, *blocks);
	if (error || *blocks == hottest_first->blocks || !compression_is_on(cache) ||
	    !compression_sampled_gain(cache, cache_read(cache, ".", "compress").text, &gain))
		return error;

	*blocks = MIN(hottest_first->blocks, capacity * gain);
	return preload_in_passes(cache, hottest_first, *blocks);
}
