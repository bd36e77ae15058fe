// SPDX-License-Identifier: GPL-2.0
/* ramcachectl flush, drop and reset. */
#include "cache/cache.h"
#include "cache/range.h"
#include "ctl.h"
#include "dev/mapper.h"

int send_message(const struct blockdev *cache, const char *message)
{
	if (options.dry_run)
		printf("would send \"%s\" to %s\n", message, cache->shown);
	else if (mapper_message(cache, message))
		return fail("%s: %s", cache->shown, mapper_reason());
	return 0;
}

int flush_cache(const struct blockdev *cache)
{
	return options.dry_run ? send_message(cache, "flush") : drain(cache, "flush");
}

int run_flush(char **args)
{
	struct blockdev cache;

	return cache_find(&cache, args[0]) ?: flush_cache(&cache);
}

int drop_range(const struct blockdev *cache, struct range range)
{
	char message[64];

	sprintf(message, "drop %llu %llu", range.start / SECTOR_SIZE,
		(range.end - range.start) / SECTOR_SIZE);
	return send_message(cache, message);
}

int run_drop(char **args)
{
	struct blockdev cache;
	struct range range;

	if (cache_find(&cache, args[0]) || range_from_options(&range, &cache, SECTOR_SIZE))
		return -1;
	return drop_range(&cache, range);
}

int run_reset(char **args)
{
	struct blockdev cache;

	return cache_find(&cache, args[0]) ?: send_message(&cache, "reset_stats");
}
