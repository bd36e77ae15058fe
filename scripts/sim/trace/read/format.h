/* SPDX-License-Identifier: GPL-2.0 */
/* What the reader needs to know of each kind of trace. */
#ifndef SIM_FORMAT_H
#define SIM_FORMAT_H

#include "accesses.h"
#include "input.h"
#include "summary.h"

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

struct parser {
	const struct trace_options *options;
	struct accesses *accesses;
	struct trace_summary *summary;
	struct error *error;
	const struct layout *layout;	/* of a trace in columns */
	u64 line_number;
	bool unterminated;		/* the line is the last, and has no line end */
	void *state;			/* the format's own, zeroed at the start */
};

/* A text format.  The lines passed in are neither blank nor comments. */
struct format {
	/* Only a format without a layout has a name, a unit and claims(). */
	const char *name;
	u32 unit;
	/* Looks only at the shape of the first line, so that parse() can name a mistake in it. */
	bool (*claims)(struct span line);

	size_t state_size;
	bool keeps_blanks;	/* around a line */

	/* parse() and the optional finish() return 0 or -1. */
	int (*parse)(struct parser *parser, struct span line);
	int (*finish)(struct parser *parser);
};

extern const struct format blocks_format, columns_format, fio_format, blkparse_format;

struct binary_format {
	/* Looks at the first bytes of the input. */
	bool (*claims)(struct span start);
	/* Reads all of it, and returns 0 or -1. */
	int (*read)(struct parser *parser, struct input *input);
};

extern const struct binary_format blktrace_format, vscsi_format;

/* Reads a trace in any text format. */
int read_text(struct parser *parser, struct input *input);

/* Fails if the user tried to describe a trace whose format leaves no doubt. */
int set_fixed_format(struct parser *parser, const char *name, u32 offset_unit, u32 length_unit);

/* Saturates, for locate_request() to refuse. */
static inline u64 scale(u64 count, u64 unit)
{
	u64 bytes;

	return __builtin_mul_overflow(count, unit, &bytes) ? UINT64_MAX : bytes;
}

#endif
