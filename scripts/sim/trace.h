/* SPDX-License-Identifier: GPL-2.0 */
/* Reads a trace of any format.  Keeps no global state, prints nothing and never exits. */
#ifndef SIM_TRACE_H
#define SIM_TRACE_H

#include "accesses.h"
#include "input.h"

struct trace_summary {
	const char *format;
	unsigned long long accesses;
	/* A line that was skipped as a header on weak evidence, or 0. */
	unsigned long long doubtful_line;
	struct excerpt doubtful_text;
	bool names_sectors;
};

/* Feeds all of @input to @sink.  @block_bytes is a power of two, MIN_BLOCK_BYTES or more. */
int trace_read(struct input *input, u32 block_bytes, struct sink sink,
	       struct trace_summary *summary, struct error *error);

#endif
