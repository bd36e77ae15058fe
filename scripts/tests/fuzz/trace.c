// SPDX-License-Identifier: GPL-2.0
/* A trace is read with every access accounted for, or refused with a reason. */
#include "../../sim/trace/trace.h"
#include "fuzz.h"

/* A short line can stand for a gigabyte of requests. */
#define ENOUGH_ACCESSES (4 * BATCH_ACCESSES)

static int count_accesses(void *context, const u64 *blocks, size_t count, struct error *error)
{
	u64 *total = context;

	*total += count;
	return *total > ENOUGH_ACCESSES ? fail(error, "enough") : 0;
}

int fuzz_one(const char *data, size_t size)
{
	u64 total = 0;
	struct sink sink = { count_accesses, &total };
	struct trace_options options = {
		.block_bytes = MIN_BLOCK_BYTES << size % 8,
		.offset_unit = size % 7 ? 0 : 512,
		.columns = size % 11 ? NULL : "time,disk,op,offset,length",
		.needs_operations = size % 3,
	};
	struct trace_summary summary;
	struct error error = {};
	struct input *input = input_open_memory(data, size, &error);

	if (input && !trace_read(input, &options, sink, &summary, &error))
		assert(total && total == summary.accesses && summary.format);
	else
		assert(*error.text);
	input_close(input);
	return 0;
}
