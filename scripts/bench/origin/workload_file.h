/* SPDX-License-Identifier: GPL-2.0 */
/* A workload, as plan/workload.py writes it: one stream after another, up to the file's end. */
#ifndef BENCH_WORKLOAD_FILE_H
#define BENCH_WORKLOAD_FILE_H

#include <linux/types.h>

#define WORKLOAD_MAX_STREAMS	64
#define WORKLOAD_MAX_DEPTH	64
#define WORKLOAD_MAX_BYTES	(1024 * 1024)

enum workload_op { WORKLOAD_READ, WORKLOAD_WRITE, WORKLOAD_SYNC };

struct workload_request {
	__u64 offset;
	__u32 bytes;
	__u32 op;
};

struct workload_stream {
	__u32 count;
	__u32 depth;
	__u32 ioprio;
	__u32 delay_ms;		/* before its first request */
	__u32 background;	/* it repeats until the other streams have ended */
	__u32 largest;		/* the bytes of its largest request */
	struct workload_request requests[];
};

/* The stream at @offset of a file, which is moved past it; NULL if that is not a whole one. */
static inline const struct workload_stream *workload_next(const void *file, size_t size,
							  size_t *offset)
{
	const struct workload_stream *stream = file + *offset;

	if (size - *offset < sizeof(*stream) || !stream->count ||
	    stream->count > (size - *offset - sizeof(*stream)) / sizeof(stream->requests[0]) ||
	    !stream->depth || stream->depth > WORKLOAD_MAX_DEPTH ||
	    !stream->largest || stream->largest > WORKLOAD_MAX_BYTES)
		return NULL;
	*offset += sizeof(*stream) + stream->count * sizeof(stream->requests[0]);
	return stream;
}

#endif
