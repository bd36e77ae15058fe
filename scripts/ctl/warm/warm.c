// SPDX-License-Identifier: GPL-2.0
/* ramcachectl warm: fill a cache with a range of its device, or from a saved list. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../../../kmod/policy/sharding.h"
#include "cache/cache.h"
#include "cache/compression.h"
#include "cache/contents.h"
#include "lib/options.h"
#include "warm/identity.h"
#include "warm/warm.h"

int check_can_warm(const struct blockdev *cache)
{
	if (cache_is_in_mode(cache, "passthrough"))
		return fail_on(cache, "keeps nothing in passthrough; set another mode first");
	return 0;
}

static void print_outcome(const struct blockdev *cache, __u64 bytes)
{
	if (options.dry_run)
		printf("would read %s of %s\n", size_rounded(bytes).text, cache->shown);
	else
		printf("read %s; %s now holds %s\n", size_rounded(bytes).text, cache->shown,
		       size_rounded(cache_bytes(cache, "cached_blocks")).text);
}

static void warn_of_excess(__u64 fitting_blocks)
{
	alert("only the hottest %s of the list fit in the cache",
	      size_rounded(fitting_blocks * getpagesize()).text);
}

int load_list(struct extents *wanted, const struct blockdev *cache, const char *path)
{
	struct saved_list list;
	struct text reason;
	int fd, error;

	*wanted = (struct extents) {};
	if (check_can_warm(cache) || contents_check_support(cache, "warm a cache from a list"))
		return -1;
	/* Without O_NONBLOCK, opening a FIFO would wait for a writer. */
	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return fail("cannot open %s: %s", printable(path).text, strerror(errno));

	error = saved_list_read(&list, fd, sysfs_number(cache->node, "size"),
				compression_most_blocks(cache),
				&reason) ?: identity_check(&list.identity, cache, &reason);
	if (error == -EINVAL || error == -EIO)
		alert("%s %s; it is skipped", printable(path).text, reason.text);
	if (error) {
		free(list.extents.item);
		return error == -EINVAL ? error : -1;
	}

	*wanted = list.extents;
	if (list.left_out && !compression_is_on(cache))
		warn_of_excess(wanted->blocks);
	return 0;
}

int warm_from_list(const struct blockdev *cache, const struct extents *wanted)
{
	__u64 blocks = wanted->blocks;
	int error = options.dry_run ? 0 : preload_hottest(cache, wanted, &blocks);

	if (!error && blocks < wanted->blocks)
		warn_of_excess(blocks);
	if (!error)
		print_outcome(cache, blocks * getpagesize());
	return error;
}

static int warm_from_file(const struct blockdev *cache, const char *path)
{
	struct extents wanted;
	int error = load_list(&wanted, cache, path) ?: warm_from_list(cache, &wanted);

	free(wanted.item);
	return error ? -1 : 0;
}

/* From @first on, up to the block that finds its shard full, and would evict another of them. */
static __u64 blocks_that_fit(const struct blockdev *cache, __u64 first, __u64 count)
{
	__u64 shards = cache_number(cache, ".", "shards"), capacity = cache_capacity(cache);
	__u32 taken[RC_MAX_SHARDS] = {};

	count = MIN(count, capacity);
	/* Compression makes room for the odd block. */
	if (!shards || shards > RC_MAX_SHARDS || compression_is_on(cache))
		return count;
	for (__u64 i = 0; i < count; i++) {
		__u32 shard = rc_place_of(first + i, shards).shard;

		if (taken[shard]++ == rc_shard_capacity(capacity, shards, shard))
			return i;
	}
	return count;
}

/* The whole blocks that hold @asked, or as much of its start as can stay cached. */
static struct range fit_range(const struct blockdev *cache, struct range asked)
{
	__u64 page = getpagesize(), first = asked.start / page;
	__u64 count = blocks_that_fit(cache, first, howmany(asked.end, page) - first);
	__u64 end = (first + count) * page;

	if (end < asked.end)
		alert("only the first %s of the range fit in the cache",
		      size_exact(end - asked.start).text);
	end = MIN(end, sysfs_number(cache->node, "size") * SECTOR_SIZE);
	return (struct range) { first * page, end };
}

int run_warm(char **args)
{
	struct blockdev cache;
	struct range range;

	if (options.from && (options.offset || options.length))
		return misuse("--from goes with neither --offset nor --length");
	if (cache_find(&cache, args[0]))
		return -1;
	if (options.from)
		return warm_from_file(&cache, options.from);
	if (range_from_options(&range, &cache, 1) || check_can_warm(&cache))
		return -1;

	range = fit_range(&cache, range);
	if (!options.dry_run && warm_range(&cache, range))
		return -1;
	print_outcome(&cache, range.end - range.start);
	return 0;
}
