// SPDX-License-Identifier: GPL-2.0
/* Dirty data that the origin refuses: listing it, and ramcachectl abandon. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cache/cache.h"
#include "ctl.h"
#include "dev/mapper.h"

static bool can_list_stuck(const struct blockdev *cache)
{
	return *cache_origin_state(cache).text;
}

int print_stuck_ranges(const struct blockdev *cache, const char *indent)
{
	char *answer, *rest;
	const char *line;

	if (!can_list_stuck(cache))
		return fail_old_module("list stuck data");
	if (mapper_ask(cache, "stuck_ranges", &answer))
		return fail("cannot list the stuck data of %s: %s", cache->shown, mapper_reason());
	for (rest = answer; (line = strsep(&rest, "\n")) && *line;)
		printf("%s%s\n", indent, line);
	free(answer);
	return 0;
}

int announce_loss(const struct blockdev *cache)
{
	if (can_list_stuck(cache))
		printf("%s these sectors of %s, unless the origin takes them at a last try:\n",
		       options.dry_run ? "would give up" : "giving up", cache->shown);
	if (print_stuck_ranges(cache, ""))
		return -1;
	/* The list must be out before the data is gone. */
	return fflush(stdout) || ferror(stdout) ? -1 : 0;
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
