/* SPDX-License-Identifier: GPL-2.0 */
/* What the values in the first rows say about a column. */
#ifndef SIM_SAMPLE_H
#define SIM_SAMPLE_H

#include "trace/read/fields.h"
#include "trace/read/head.h"
#include "trace/read/operation.h"

struct sample {
	struct separator separator;
	unsigned int width;	/* of the header, or else the first row */
	unsigned int nr_rows;
	struct span rows[HEAD_LINES];
};

/* Takes the lines from @first on, but for repeated headers and a line that may be cut off. */
void sample_take(struct sample *sample, const struct head *head, unsigned int first);

void sample_split(const struct sample *sample, unsigned int row, struct fields *fields);

/* Whether more than @percent of the rows have a field in @column that passes @test. */
bool sample_has(const struct sample *sample, unsigned int column, bool (*test)(struct span field),
		unsigned int percent);

/* Whether the column has Unix times, or numbers that seldom fall. */
bool sample_has_times(const struct sample *sample, unsigned int column);

/* Whether the column has reads or writes under @coding, and mostly valid operations. */
bool sample_has_operations(const struct sample *sample, unsigned int column, enum coding coding);

/* Whether @least or more numbers in the column are not 0, and nine in ten multiples of @step. */
bool sample_has_multiples(const struct sample *sample, unsigned int column, u64 step,
			  unsigned int least);

#endif
