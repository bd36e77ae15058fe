// SPDX-License-Identifier: GPL-2.0
/* ramcachectl warm: fill a cache by reading through it. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "cache.h"
#include "ctl.h"
#include "range.h"

#define CHUNK_SIZE (1024 * 1024)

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

static int warm(const struct blockdev *cache, struct range range)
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

int run_warm(char **args)
{
	struct blockdev cache;
	struct range range;
	__u64 room;

	if (cache_find(&cache, args[0]) || range_from_options(&range, &cache, getpagesize()))
		return -1;
	if (cache_is_in_mode(&cache, "passthrough"))
		return fail_on(&cache, "keeps nothing in passthrough; set another mode first");

	room = cache_number(&cache, ".", "cache_size") / getpagesize() * getpagesize();
	if (range.end - range.start > room) {
		warnx("only the first %s of the range fit in the cache", size_rounded(room).text);
		range.end = range.start + room;
	}
	if (options.dry_run) {
		printf("would read %s of %s\n", size_rounded(range.end - range.start).text,
		       cache.shown);
		return 0;
	}
	if (warm(&cache, range))
		return -1;
	printf("read %s; %s now holds %s\n", size_rounded(range.end - range.start).text,
	       cache.shown, size_rounded(cache_bytes(&cache, "cached_blocks")).text);
	return 0;
}
