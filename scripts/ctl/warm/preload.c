// SPDX-License-Identifier: GPL-2.0
/*
 * Sending "warm" messages. The kernel paces their reads, but holds up a signal that is
 * caught until the message ends, so each is a batch of bounded size.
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

#define MAX_PASSES	8
#define POLL_US		100000
#define SUSPENSION_POLLS 600

struct position {
	const struct extent *extent, *end;
	__u64 within;		/* blocks of @extent that are done */
	__u64 blocks;		/* and of all */
};

static int send_batch(const struct blockdev *cache, struct position *at, __u64 sectors)
{
	__u64 room = howmany(BATCH_BYTES, getpagesize());
	__u64 per_block = getpagesize() / SECTOR_SIZE;
	char message[BATCH_RANGES * 2 * sizeof(" 18446744073709551615")];
	char *end = message + sprintf(message, "warm");

	for (unsigned int i = 0; i < BATCH_RANGES && room && at->extent < at->end; i++) {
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

/* A suspend, for a snapshot say, ends a message early. */
static int send_across_suspension(const struct blockdev *cache, struct position *at, __u64 sectors)
{
	struct position start = *at;
	int error = send_batch(cache, at, sectors);

	for (int polls = 0; error == -EBUSY && polls < SUSPENSION_POLLS; polls++) {
		usleep(POLL_US);
		*at = start;
		error = send_batch(cache, at, sectors);
	}
	return error;
}

int preload(const struct blockdev *cache, const struct extents *extents, bool behind_others)
{
	__u64 sectors = sysfs_number(cache->node, "size");
	struct position at = { .extent = extents->item, .end = extents->item + extents->count };
	bool was_suspended = sysfs_number(cache->node, "dm/suspended");
	struct meter progress = meter_start(&progress_style);
	__u64 instance = cache_instance(cache);
	bool incomplete = false;
	int error = 0;

	if (behind_others)
		syscall(SYS_ioprio_set, IOPRIO_WHO_PROCESS, 0,
			IOPRIO_PRIO_VALUE(IOPRIO_CLASS_IDLE, 0));

	while (!error && at.extent < at.end && cache_instance(cache) == instance) {
		error = was_suspended ? send_batch(cache, &at, sectors) :
					send_across_suspension(cache, &at, sectors);
		if (error == -EIO && !cache_origin_is_lost(cache)) {
			incomplete = true;
			error = 0;
		}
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
	struct compression_sample sample;
	int error;

	*blocks = MIN(hottest_first->blocks, capacity);
	error = preload_first(cache, hottest_first, *blocks);
	if (error || *blocks == hottest_first->blocks || !compression_is_on(cache) ||
	    !compression_sample(cache, cache_read(cache, ".", "compress").text, &sample))
		return error;

	*blocks = MIN(hottest_first->blocks, capacity * sample.gain);
	return preload_in_passes(cache, hottest_first, *blocks);
}
