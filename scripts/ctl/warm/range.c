// SPDX-License-Identifier: GPL-2.0
/*
 * Warming a range: reading it through the cache, and seeing that it stays.
 *
 * A policy may well prefer what it has to blocks that were read once, and
 * read-ahead runs past the range's end. So room is made by dropping the coldest
 * blocks outside the range, and what was evicted all the same is fetched again.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/contents.h"
#include "cache/drain.h"
#include "warm/warm.h"

#define CHUNK_SIZE	(1024 * 1024)
/* Listing all of the cache would take longer than reading a smaller share of it. */
#define SMALL_SHARE	64
#define MAX_REPAIRS	4

/* Under a sequential_cutoff, short pieces read last to first never look like a stream. */
static int read_range(const struct blockdev *cache, int fd, struct range range, void *buffer)
{
	__u64 cutoff = cache_number(cache, ".", "sequential_cutoff"), page = getpagesize();
	__u64 chunk = cutoff ? MAX(MIN(cutoff, CHUNK_SIZE) / page, 1) * page : CHUNK_SIZE;
	__u64 count = howmany(range.end - range.start, chunk);

	for (__u64 i = 0; i < count; i++) {
		__u64 offset = range.start + (cutoff ? count - 1 - i : i) * chunk;
		ssize_t length = MIN(chunk, range.end - offset);

		errno = EIO;
		if (pread(fd, buffer, length, offset) != length)
			return fail("cannot read %s at byte %llu: %s", cache->shown, offset,
				    strerror(errno));
	}
	return 0;
}

static int read_through(const struct blockdev *cache, struct range range)
{
	/* The page cache would keep a second copy, and might answer in the cache's place. */
	int fd = blockdev_open(cache, O_RDONLY | O_DIRECT), result;
	void *buffer;

	if (fd < 0)
		return fail("cannot open %s: %s", cache->shown, strerror(errno));
	buffer = aligned_alloc(getpagesize(), CHUNK_SIZE);
	result = buffer ? read_range(cache, fd, range, buffer) : fail("out of memory");
	free(buffer);
	close(fd);
	return result;
}

/* Take the blocks of @wanted out of @contents, and add those that it lacks to @missing. */
static void split_contents(struct contents *contents, struct extent wanted, struct extents *missing)
{
	__u64 next = wanted.first, end = wanted.first + wanted.count;
	size_t others = 0;

	for (size_t i = 0; i < contents->count; i++) {
		__u64 number = contents->item[i].number;

		if (number < wanted.first || number >= end) {
			contents->item[others++] = contents->item[i];
		} else {
			extents_append(missing, next, number - next);
			next = number + 1;
		}
	}
	extents_append(missing, next, end - next);
	contents->count = others;
}

static int drop_coldest(const struct blockdev *cache, struct contents *others, struct extent wanted,
			__u64 count)
{
	__u64 size = sysfs_number(cache->node, "size") * SECTOR_SIZE, page = getpagesize();
	struct extents victims = {};
	int result = 0;

	if (count < others->count) {
		contents_sort_hottest_first(others);
		for (size_t i = others->count - count; i < others->count; i++)
			extents_append(&victims, others->item[i].number, 1);
		extents_sort(&victims);
	} else {
		/* With those that are cached in part, and so not listed. */
		extents_append(&victims, 0, wanted.first);
		extents_append(&victims, wanted.first + wanted.count,
			       howmany(size, page) - wanted.first - wanted.count);
	}

	/* Only clean data can be dropped. If some stays dirty, less of the range fits. */
	if (cache_bytes(cache, "dirty_blocks"))
		flush_cache(cache);
	for (size_t i = 0; !result && i < victims.count; i++) {
		struct extent victim = victims.item[i];

		result = drop_range(cache, (struct range) {
			victim.first * page, MIN((victim.first + victim.count) * page, size)
		});
	}
	free(victims.item);
	return result;
}

/*
 * Find the blocks of @wanted that are @missing, and make room for them. Each shard
 * has its own room, so a repair drops @spare blocks for each, whatever seems free.
 */
static int make_room(const struct blockdev *cache, struct extent wanted, struct extents *missing,
		     unsigned int spare)
{
	__u64 capacity, needed, count;
	struct contents contents;
	int result = 0;

	if (contents_fetch(&contents, cache))
		return -1;
	split_contents(&contents, wanted, missing);
	needed = counter(cache, "cached_blocks");
	/* With compression, it holds more than its size. */
	capacity = MAX(cache_capacity(cache), needed);
	needed += missing->blocks;
	count = MAX(needed - MIN(needed, capacity), missing->blocks * spare);
	if (missing->blocks && count)
		result = drop_coldest(cache, &contents, wanted, count);
	free(contents.item);
	return result;
}

static int repair(const struct blockdev *cache, struct extent wanted, __u64 evictions)
{
	__u64 reclaimed = counter(cache, "reclaimed_blocks");

	for (int round = 0; counter(cache, "evictions") != evictions; round++) {
		struct extents missing = {};
		int result;

		if (round == MAX_REPAIRS || counter(cache, "reclaimed_blocks") != reclaimed) {
			alert("%s goes on evicting, so some of the range may not be cached",
			      cache->shown);
			break;
		}
		evictions = counter(cache, "evictions");
		result = make_room(cache, wanted, &missing, 1 << round) ?:
			 preload(cache, &missing, false);
		free(missing.item);
		if (result || !missing.blocks)
			return result ? -1 : 0;
	}
	return 0;
}

int warm_range(const struct blockdev *cache, struct range range)
{
	struct extent wanted = {
		range.start / getpagesize(), howmany(range.end - range.start, getpagesize())
	};
	__u64 capacity = cache_capacity(cache), evictions;
	__u64 needed = counter(cache, "cached_blocks") + wanted.count;
	struct extents missing = {};
	int result = 0;

	/* In a cache that stays half empty, no shard has to evict. */
	if (needed <= capacity / 2 || wanted.count < capacity / SMALL_SHARE ||
	    contents_check_support(cache, "keep a range from being evicted"))
		return read_through(cache, range);

	if (needed > capacity)
		result = make_room(cache, wanted, &missing, 0);
	free(missing.item);
	evictions = counter(cache, "evictions");
	return result ?: read_through(cache, range) ?: repair(cache, wanted, evictions);
}
