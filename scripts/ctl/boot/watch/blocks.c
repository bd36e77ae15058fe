// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <sys/param.h>
#include <unistd.h>

#include "boot/watch/blocks.h"
#include "cache/cache.h"
#include "cache/compression.h"
#include "meter.h"
#include "warm/warm.h"

#define MIN_PAUSE_US	10000000
/* The pause over the time of a listing: a large cache then takes at most 1% of a CPU. */
#define PAUSE_FACTOR	100

static __u64 turnover(const struct blockdev *cache)
{
	return counter(cache, "cached_blocks") + counter(cache, "evictions") +
	       counter(cache, "read_misses");
}

static void list_blocks(struct kept_blocks *kept, const struct blockdev *cache)
{
	__u64 instance = cache_instance(cache), now = turnover(cache);
	struct contents fresh;

	if (now == kept->turnover || contents_fetch(&fresh, cache))
		return;
	if (!instance || cache_instance(cache) != instance) {
		free(fresh.item);
		return;
	}
	free(kept->contents.item);
	kept->contents = fresh;
	kept->turnover = now;
}

int kept_blocks_update(struct kept_blocks *kept, const struct blockdev *cache, bool urgent)
{
	__u64 start_us = monotonic_us(), took_us;

	if (urgent || start_us >= kept->due_us) {
		list_blocks(kept, cache);
		took_us = monotonic_us() - start_us;
		kept->due_us = start_us + MAX(MIN_PAUSE_US, PAUSE_FACTOR * took_us);
	}
	return (kept->due_us - start_us) / 1000 + 1;
}

int kept_blocks_warm(struct kept_blocks *kept, const struct blockdev *cache, __u64 *bytes)
{
	__u64 end = howmany(sysfs_number(cache->node, "size") * SECTOR_SIZE, getpagesize());
	__u64 room = compression_most_blocks(cache), blocks = 0;
	struct extents wanted = {};
	int error;

	/* The volume or the cache may be smaller than before. */
	contents_sort_hottest_first(&kept->contents);
	for (size_t i = 0; i < kept->contents.count && wanted.blocks < room; i++)
		if (kept->contents.item[i].number < end)
			extents_append(&wanted, kept->contents.item[i].number, 1);

	error = wanted.blocks ? preload_hottest(cache, &wanted, &blocks) : 0;
	*bytes = blocks * getpagesize();
	free(wanted.item);
	return error;
}

void kept_blocks_clear(struct kept_blocks *kept)
{
	free(kept->contents.item);
	*kept = (struct kept_blocks) {};
}
