// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "cache/cache_table.h"

int cache_line_parse(struct cache_line *line, const struct table *table,
		     const struct blockdev *cache)
{
	struct segment segment = {};
	int end;

	if (!table_next(table, &segment) || strcmp(segment.type, "ramcache") ||
	    sscanf(segment.arguments, "%*s %llu %*s%n %u%n", &line->offset, &line->required_length,
		   &line->nr_options, &end) != 2)
		return fail_on(cache, "was reloaded by another program, and has no cache now");
	line->length = segment.length;
	line->arguments = segment.arguments;
	line->options = segment.arguments + end;
	return 0;
}
