/* SPDX-License-Identifier: GPL-2.0 */
/* What the reader needs to know of each kind of trace. */
#ifndef SIM_FORMAT_H
#define SIM_FORMAT_H

#include "accesses.h"

struct parser {
	struct accesses *accesses;
	struct error *error;
	void *state;		/* the format's own, zeroed at the start */
};

/* The lines passed in are trimmed, and neither empty nor comments. */
struct format {
	const char *name;
	size_t state_size;

	/* Looks only at the shape of the first line, so that parse() can name a mistake in it. */
	bool (*claims)(struct span line);

	/* These return 0 or -1.  finish() is optional. */
	int (*parse)(struct parser *parser, struct span line);
	int (*finish)(struct parser *parser);
};

extern const struct format blocks_format, requests_format, msr_format, fio_format, blkparse_format;

#endif
