/* SPDX-License-Identifier: GPL-2.0 */
/* What stands above the data of a trace: titles, the names of the columns, and their units. */
#ifndef SIM_HEADER_H
#define SIM_HEADER_H

#include "column.h"
#include "trace/read/fields.h"
#include "trace/read/head.h"
#include "trace/read/summary.h"

struct header {
	u64 line;		/* 0 if the names are not from the trace */
	struct span text;
	bool is_comment;
	struct separator separator;
	unsigned int count;	/* 0 if there is no header */
	struct column columns[MAX_FIELDS];
};

void parse_header(struct span text, struct header *header);

/* The first column with @role, or -1. */
int find_role(const struct header *header, enum role role);

/* Whether @header names both an offset and a length. */
bool is_complete(const struct header *header);

/* Whether @text can be a line of names, rather than one of data with a mistake in it. */
bool has_only_names(struct span text);

/* Returns the index in @head of the first line of data, and warns of what it passes over. */
unsigned int find_header(const struct head *head, struct header *header,
			 struct trace_summary *summary);

/* Whether @text is no data, but comes with it: a hint to spreadsheets or a Markdown fence. */
bool is_decoration(struct span text);

#endif
