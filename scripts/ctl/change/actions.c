// SPDX-License-Identifier: GPL-2.0
/* ramcachectl flush, drop, reset and abandon. */
#include "cache/cache.h"
#include "cache/drain.h"
#include "cache/range.h"
#include "change/change.h"
#include "lib/options.h"

int run_flush(char **args)
{
	struct blockdev cache;

	return cache_find(&cache, args[0]) ?: flush_cache(&cache);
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

int run_abandon(char **args)
{
	struct blockdev cache;

	if (cache_find(&cache, args[0]))
		return -1;
	if (!can_list_stuck(&cache))
		return fail_old_module("abandon stuck data");
	if (sysfs_number(cache.node, "dm/suspended"))
		return fail_on(&cache, "is suspended; resume it first");

	if (options.dry_run ? !cache_bytes(&cache, "stuck_blocks") : !flush_cache(&cache)) {
		printf("%s has no stuck data; nothing is given up\n", cache.shown);
		return 0;
	}
	if (cache_bytes(&cache, "stuck_blocks") && announce_loss(&cache))
		return fail("nothing is given up, since the list could not be printed");
	return options.dry_run ? 0 : drain(&cache, "abandon");
}
