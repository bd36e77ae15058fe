/* SPDX-License-Identifier: GPL-2.0 */
/* The layouts that need no header: our own two, and those of published traces. */
#ifndef SIM_KNOWN_LAYOUTS_H
#define SIM_KNOWN_LAYOUTS_H

#include "header.h"
#include "sample.h"

struct known_layout {
	const char *name;
	const char *columns;	/* as for --columns */
	const char *header;	/* the publisher's names for them; may be NULL */
	const char *expected;	/* for messages; may be NULL */
	const char *shape;	/* a letter for each column, or NULL: see has_shape() */
	bool open_ended;	/* rows may have more fields */
};

extern const struct known_layout blocks_layout, requests_layout, msr_layout;

/* These return NULL if there is none. */
const struct known_layout *known_by_values(const struct sample *sample);

/* Gives the columns of @header, in whatever order, the meaning that the publisher gave them. */
const struct known_layout *known_by_names(struct header *header);

#endif
