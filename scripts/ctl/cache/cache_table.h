/* SPDX-License-Identifier: GPL-2.0 */
/* The table line of a running cache, with today's settings. */
#ifndef CTL_CACHE_TABLE_H
#define CTL_CACHE_TABLE_H

#include "dev/mapper.h"

/* The words point into the table that was parsed. */
struct cache_line {
	__u64 length, offset;		/* in sectors */
	const char *arguments;
	int required_length;		/* of "<origin> <offset> <cache_size>" in those */
	unsigned int nr_options;
	const char *options;		/* with the space before them */
};

int cache_line_parse(struct cache_line *line, const struct table *table,
		     const struct blockdev *cache);

#endif
