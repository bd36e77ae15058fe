/* SPDX-License-Identifier: GPL-2.0 */
/* Reads a trace of any format.  Keeps no global state, prints nothing and never exits. */
#ifndef SIM_TRACE_H
#define SIM_TRACE_H

#include "trace/read/accesses.h"
#include "trace/read/input.h"
#include "trace/read/summary.h"

struct trace_options {
	u32 block_bytes;		/* a power of two, MIN_BLOCK_BYTES or more */
	u64 offset_unit, length_unit;	/* from parse_unit(), or 0 */
	const char *columns;		/* or NULL */
	bool needs_operations;		/* the result depends on which requests are writes */

	/* Those of the other CPUs, if the input turns out to be blktrace's. */
	char *const *other_files;
	size_t nr_other_files;
	bool must_be_blktrace;
};

/* Feeds all of @input to @sink. */
int trace_read(struct input *input, const struct trace_options *options, struct sink sink,
	       struct trace_summary *summary, struct error *error);

#endif
