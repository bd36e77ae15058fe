// SPDX-License-Identifier: GPL-2.0
#include "header.h"
#include "sample.h"

/* September 2001, in seconds. */
#define EARLIEST_UNIX_TIME 1e9

void sample_take(struct sample *sample, const struct head *head, unsigned int first)
{
	for (unsigned int i = first; i < head->nr_lines; i++) {
		const struct line *line = &head->lines[i];

		if (i == first || !(line->unterminated || is_decoration(line->text) ||
				    has_only_names(line->text)))
			sample->rows[sample->nr_rows++] = line->text;
	}
}

void sample_split(const struct sample *sample, unsigned int row, struct fields *fields)
{
	split_row(sample->rows[row], sample->separator, sample->width, sample->width, fields);
}

/* Empty if the row is too short. */
static struct span field_at(const struct sample *sample, unsigned int row, unsigned int column)
{
	struct fields fields;

	sample_split(sample, row, &fields);
	return column < fields.count ? fields.at[column] : span_of("");
}

bool sample_has(const struct sample *sample, unsigned int column, bool (*test)(struct span field),
		unsigned int percent)
{
	unsigned int passed = 0;

	for (unsigned int row = 0; row < sample->nr_rows; row++)
		passed += test(field_at(sample, row, column));
	return passed * 100 > sample->nr_rows * percent;
}

bool sample_has_times(const struct sample *sample, unsigned int column)
{
	unsigned int falls = 0;
	double previous = 0;

	for (unsigned int row = 0; row < sample->nr_rows; row++) {
		double time = strtod(field_at(sample, row, column).start, NULL);

		falls += time < previous && time < EARLIEST_UNIX_TIME;
		previous = time;
	}
	return falls * 4 <= sample->nr_rows && sample_has(sample, column, starts_like_number, 50);
}

bool sample_has_operations(const struct sample *sample, unsigned int column, enum coding coding)
{
	unsigned int valid = 0, transfers = 0;

	for (unsigned int row = 0; row < sample->nr_rows; row++) {
		enum operation operation = parse_operation(field_at(sample, row, column), coding);

		valid += operation != OP_INVALID;
		transfers += is_transfer(operation);
	}
	/* Any small number is some SCSI command. */
	if ((coding == SCSI_HEX || coding == SCSI_DECIMAL) && transfers * 4 <= sample->nr_rows)
		return false;
	return transfers && valid * 2 >= sample->nr_rows;
}

bool sample_has_multiples(const struct sample *sample, unsigned int column, u64 step,
			  unsigned int least)
{
	unsigned int numbers = 0, multiples = 0;

	for (unsigned int row = 0; row < sample->nr_rows; row++) {
		u64 value;

		if (!is_cell_number(field_at(sample, row, column), &value) || !value)
			continue;
		numbers++;
		multiples += value % step == 0;
	}
	return numbers >= least && multiples * 10 >= numbers * 9;
}
