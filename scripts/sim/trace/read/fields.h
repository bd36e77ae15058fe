/* SPDX-License-Identifier: GPL-2.0 */
/* A line as the columns that a person or a spreadsheet meant. */
#ifndef SIM_FIELDS_H
#define SIM_FIELDS_H

#include "lib/span.h"

#define MAX_FIELDS 256

struct fields {
	unsigned int count;		/* without the empty ones at the end */
	struct span at[MAX_FIELDS];	/* the first of them, without blanks and quotes */
};

/* What the first line says about the rows below it. */
struct separator {
	char character;
	unsigned int tabs;	/* in a row where each ends a cell, even an empty one; or 0 */
};

/* For a trimmed line that stands alone. */
void split_fields(struct span line, struct fields *fields);

/* For a header, whose names may have blanks in them. */
struct separator split_names(struct span line, struct fields *fields);

/* For a row that should have from @least to @most fields. */
void split_row(struct span line, struct separator separator, unsigned int least, unsigned int most,
	       struct fields *fields);

bool starts_like_number(struct span field);

/* A whole number, also as 0x1000, 4096.0 or 4.096e+03.  parse_cell() says why it is not. */
bool is_cell_number(struct span field, u64 *value);
int parse_cell(struct span field, const char *what, u64 *value, struct error *error);

/* Whether @line is blank, an empty row or a comment. */
bool is_filler(struct span line);

#endif
