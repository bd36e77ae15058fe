/* SPDX-License-Identifier: GPL-2.0 */
/* Which column of a trace holds what, and in which unit. */
#ifndef SIM_LAYOUT_H
#define SIM_LAYOUT_H

#include "known_layouts.h"
#include "trace/read/format.h"

#define NO_COLUMN		(-1)
#define MAX_VOLUME_COLUMNS	4

struct layout {
	const struct known_layout *known;	/* or NULL */
	struct header header;			/* the trace's, or what stands in for one */
	unsigned int least, most;		/* fields in a row */

	int operation, offset, length;		/* only the offset is never NO_COLUMN */
	int stage;				/* blktrace's action, if there is a row for each */
	char counted_stage;
	unsigned int nr_volumes, volumes[MAX_VOLUME_COLUMNS];

	enum coding coding;
	u64 offset_unit, length_unit;		/* in bytes */
	bool doubt_offsets, doubt_lengths;	/* they are in bytes, and not by --unit */
};

/*
 * Completes @layout, whose header is as find_header() left it.  Returns 0, 1 if
 * the trace is not in columns that we can name, or -1.
 */
int find_layout(struct layout *layout, struct sample *sample, struct parser *parser);

/* Sets the units of @layout, whose columns are known. */
void choose_units(struct layout *layout, const struct sample *sample, struct parser *parser);

/* Whether the header @text would give the same layout. */
bool describes_layout(struct span text, const struct layout *layout);

#endif
