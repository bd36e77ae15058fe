// SPDX-License-Identifier: GPL-2.0
/*
 * Sending "warm" messages. The blocks of one are all in flight at once, and it
 * holds up a suspend and any signal, so each is a batch of bounded size.
 */
#include <errno.h>
#include <linux/ioprio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/compression.h"
#include "cache/drain.h"
#include "dev/mapper.h"
#include "warm/warm.h"

/* A full batch. The kernel takes no more ranges than this. */
#define BATCH_RANGES	256
#define BATCH_BYTES	(4 << 20)
/* While others need the origin, a batch is this many times smaller. */
#define BUSY_DIVISOR	16
#define MAX_PAUSE_US	500000

#define MAX_PASSES	8
#define POLL_US		100000

struct position {
	const struct extent *extent, *end;
	__u64 within;		/* blocks of @extent that are done */
	__u64 blocks;		/* and of all */
};

static int send_batch(const struct blockdev *cache, struct position *at, __u64 sectors,
		      unsigned int divisor)
{
	__u64 room = howmany(BATCH_BYTES / divisor, getpagesize());
	__u64 per_block = getpagesize() / SECTOR_SIZE;
	char message[BATCH_RANGES * 2 * sizeof(" 18446744073709551615")];
	char *end = message + sprintf(message, "warm");

	for (unsigned int i = 0; i < BATCH_RANGES / divisor && room && at->extent < at->end; i++) {
		__u64 start = (at->extent->first + at->within) * per_block;
		__u64 count = MIN(at->extent->count - at->within, room);

		end += sprintf(end, " %llu %llu", start, MIN(count * per_block, sectors - start));
		room -= count;
		at->blocks += count;
		at->within += count;
		if (at->within == at->extent->count) {
			at->extent++;
			at->within = 0;
		}
	}
	return mapper_message(cache, message);
}

/* Changes whenever the cache's users have needed the origin. Our own reads are not counted. */
static __u64 demand(const struct blockdev *cache)
{
	static const char *const counters[] = {
		"read_misses", "read_bypassed", "write_bypassed", "written_back",
	};
	__u64 sum = 0;

	for (size_t i = 0; i < ARRAY_SIZE(counters); i++)
		sum += counter(cache, counters[i]);
	if (!cache_is_in_mode(cache, "writeback"))
		sum += counter(cache, "write_hits") + counter(cache, "write_misses");
	return sum;
}

/*
 * Many origins have no scheduler to honour the idle class. So leave the origin to
 * the others half of the time, and come back to full batches only by degrees.
 */
static unsigned int give_way(const struct blockdev *cache, __u64 *last_demand, __u64 batch_us,
			     unsigned int divisor)
{
	__u64 before = *last_demand;

	*last_demand = demand(cache);
	if (*last_demand == before)
		return MAX(divisor / 2, 1);
	usleep(MIN(batch_us, MAX_PAUSE_US));
	return BUSY_DIVISOR;
}

int preload(const struct blockdev *cache, const struct extents *extents, bool behind_others)
{
	__u64 sectors = sysfs_number(cache->node, "size"), last_demand = demand(cache);
	struct position at = { .extent = extents->item, .end = extents->item + extents->count };
	unsigned int divisor = behind_others ? BUSY_DIVISOR : 1;
	struct meter progress = meter_start(&progress_style);
	__u64 instance = cache_instance(cache);
	bool incomplete = false;
	int error = 0;

	if (behind_others)
		syscall(SYS_ioprio_set, IOPRIO_WHO_PROCESS, 0,
			IOPRIO_PRIO_VALUE(IOPRIO_CLASS_IDLE, 0));

	while (!error && at.extent < at.end && cache_instance(cache) == instance) {
		__u64 start_us = monotonic_us();

		error = send_batch(cache, &at, sectors, divisor);
		if (error == -EIO && !cache_origin_is_lost(cache)) {
			incomplete = true;
			error = 0;
		}
		if (behind_others)
			divisor = give_way(cache, &last_demand, monotonic_us() - start_us, divisor);
		if (!meter_wait_ms(&progress))
			meter_print(&progress, "%s: %s of %s read", cache->shown,
				    size_rounded(at.blocks * getpagesize()).text,
				    size_rounded(extents->blocks * getpagesize()).text);
	}
	meter_clear(&progress);

	if (cache_instance(cache) != instance)
		return fail_on(cache, "was removed or reloaded while it was being warmed");
	if (error)
		return fail("cannot warm %s: %s", cache->shown, mapper_reason());
	if (incomplete)
		alert("the origin of %s failed some of the reads", cache->shown);
	return incomplete ? -EIO : 0;
}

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

/* With compression, the data decides how much fits. */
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
