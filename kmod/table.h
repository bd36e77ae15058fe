/* SPDX-License-Identifier: GPL-2.0 */
/* The arguments of a table line: <origin> <offset> <cache_size> [<#opt_args> <key> <value>...] */
#ifndef RC_TABLE_H
#define RC_TABLE_H

#include "settings.h"

struct rc_table_line {
	const char *origin;
	u64 offset;
	struct rc_config config;

	/* Read, but not printed. */
	bool keep_cache;
	bool has_shards;	/* the line gives their number */
};

int rc_table_line_parse(struct rc_table_line *line, unsigned int argc, char **argv,
			struct rc_error *error);
void rc_table_line_print(const struct rc_table_line *line, char *buffer, size_t size);

#endif
