// SPDX-License-Identifier: GPL-2.0
/* Listing the dirty data that the origin refuses. */
#include <stdlib.h>
#include <string.h>

#include "cache/cache.h"
#include "cache/drain.h"
#include "dev/mapper.h"
#include "lib/options.h"

bool can_list_stuck(const struct blockdev *cache)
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
