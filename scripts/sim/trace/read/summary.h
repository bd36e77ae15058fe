/* SPDX-License-Identifier: GPL-2.0 */
/* How a trace was understood, and what was doubtful about it. */
#ifndef SIM_SUMMARY_H
#define SIM_SUMMARY_H

#include "lib/error.h"

#define MAX_WARNINGS 16

struct trace_summary {
	const char *format;
	char columns[256];		/* which were used, if names decided that; or empty */
	u64 offset_unit, length_unit;	/* in bytes; no length unit if there are no lengths */
	unsigned long long accesses, requests, writes;
	unsigned long long skipped;	/* rows with another operation */
	unsigned int volumes, files;
	bool has_operations;
	bool read_in_advance;		/* the input's position says nothing of the progress */
	bool lacks_line_end;
	unsigned int nr_warnings;
	struct error warnings[MAX_WARNINGS];
};

/* @line may be 0. */
__printf(3, 4) void add_warning(struct trace_summary *summary, u64 line, const char *format, ...);

#endif
