/* SPDX-License-Identifier: GPL-2.0 */
/* Reads a trace of any format.  Keeps no global state, prints nothing and never exits. */
#ifndef SIM_TRACE_H
#define SIM_TRACE_H

#include "trace/read/format.h"

/* Feeds all of @input to @sink. */
int trace_read(struct input *input, const struct trace_options *options, struct sink sink,
	       struct trace_summary *summary, struct error *error);

#endif
