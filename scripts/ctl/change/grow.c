// SPDX-License-Identifier: GPL-2.0
/* ramcachectl grow: reload the cache over all of its origin, keeping what it holds. */
#include <stdlib.h>

#include "cache/cache.h"
#include "cache/contents.h"
#include "cache/drain.h"
#include "cache/range.h"
#include "change/change.h"
#include "change/volume.h"
#include "lib/options.h"
#include "lib/signals.h"

/* If the origin has other holders, the sectors past the cache's end may be theirs. */
static bool is_shared(const struct blockdev *origin)
{
	struct folder holders = sysfs_list(origin->node, "holders");
	bool shared = holders.count > 1;

	folder_free(&holders);
	return shared;
}

static int reload(const struct blockdev *cache, const struct cache_line *line, __u64 sectors,
		  bool read_only)
{
	char *arguments;
	int error;

	if (asprintf(&arguments, "%.*s %u%s keep_cache 1", line->required_length, line->arguments,
		     line->nr_options + 2, line->options) < 0)
		return fail("out of memory");
	signals_hold();
	error = mapper_load_line(cache, sectors, arguments, read_only);
	free(arguments);
	return error ? -1 : volume_swap(cache);
}

/* Returns the sectors that the origin has for the cache, or 0 after saying why it is refused. */
static __u64 room_on_origin(const struct blockdev *cache, const struct cache_line *line)
{
	struct blockdev origin;
	__u64 sectors;

	if (cache_origin_is_lost(cache) || !blockdev_first_lower(cache, &origin)) {
		fail_origin_lost(cache);
		return 0;
	}

	sectors = sysfs_number(origin.node, "size");
	if (sectors < line->offset + line->length)
		fail_on(&origin, "has shrunk to %s, and no longer holds all of %s",
			size_exact(sectors * SECTOR_SIZE).text, cache->shown);
	else if (sectors > line->offset + line->length && is_shared(&origin))
		fail_on(&origin,
			"has other holders, which may use the rest of it; reload the table with dmsetup and \"keep_cache 1\"");
	else
		return sectors - line->offset;
	return 0;
}

static int follow_origin(const struct blockdev *cache, const struct table *table)
{
	struct text from, to;
	struct cache_line line;
	__u64 sectors;

	if (cache_line_parse(&line, table, cache))
		return -1;
	sectors = room_on_origin(cache, &line);
	if (!sectors)
		return -1;

	from = size_exact(line.length * SECTOR_SIZE);
	to = size_exact(sectors * SECTOR_SIZE);
	if (sectors == line.length) {
		printf("%s stays at %s: its origin %s has not grown\n", cache->shown, from.text,
		       cache_origin(cache).text);
		return 0;
	}
	if (contents_check_support(cache, "grow a device and keep its cache") ||
	    (!options.dry_run && reload(cache, &line, sectors, table->info.read_only)))
		return -1;
	printf("%s %s from %s to %s%s\n", options.dry_run ? "would grow" : "grew", cache->shown,
	       from.text, to.text, table->info.read_only ? ", still read-only" : "");
	return 0;
}

int run_grow(char **args)
{
	struct blockdev cache;
	struct table table;
	int result;

	if (cache_find(&cache, args[0]))
		return -1;
	if (cache_is_attached(&cache))
		return fail_on(&cache,
			       "is a volume with a cache attached; save its list, detach, grow the volume, attach and warm it");
	if (volume_lock(&cache))
		return -1;

	/* The swap would write it with all I/O held up. What the origin refuses is kept. */
	if (!options.dry_run && cache_bytes(&cache, "dirty_blocks") &&
	    !sysfs_number(cache.node, "dm/suspended"))
		flush_cache(&cache);

	if (volume_fetch_table(&table, &cache))
		return -1;
	result = follow_origin(&cache, &table);
	table_free(&table);
	return result;
}
