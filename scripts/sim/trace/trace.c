// SPDX-License-Identifier: GPL-2.0
#include "trace.h"

/* Enough for any binary format to know its own. */
#define START_BYTES 256

static int read_any(struct parser *parser, struct input *input)
{
	const struct trace_options *options = parser->options;
	struct span start;

	if (input_peek(input, START_BYTES, &start, parser->error))
		return -1;

	/* The file of an idle CPU is empty. */
	if (blktrace_format.claims(start) || (!span_length(start) && options->nr_other_files))
		return blktrace_format.read(parser, input);
	if (options->must_be_blktrace)
		return fail(parser->error, "one trace at a time: %s",
			    "only the binary files of blktrace are merged, and this is not one");
	if (vscsi_format.claims(start))
		return vscsi_format.read(parser, input);
	return read_text(parser, input);
}

int trace_read(struct input *input, const struct trace_options *options, struct sink sink,
	       struct trace_summary *summary, struct error *error)
{
	struct accesses *accesses = calloc(1, sizeof(*accesses));
	struct parser parser = { options, accesses, summary, error };
	int status;

	*summary = (struct trace_summary) { .files = 1 };
	if (!accesses)
		return fail(error, "out of memory");

	accesses->sink = sink;
	accesses->block_shift = ilog2(options->block_bytes);
	status = read_any(&parser, input) ?: flush_accesses(accesses, error);
	if (!status && !accesses->total)
		status = fail(error, "the trace is empty: it has no reads or writes");

	summary->accesses = accesses->total;
	summary->requests = accesses->requests;
	summary->writes = accesses->writes;
	summary->volumes = accesses->nr_volumes ?: 1;
	free(accesses);
	return status;
}
