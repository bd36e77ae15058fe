// SPDX-License-Identifier: GPL-2.0
#include "known_layouts.h"

enum { MSR_TYPE = 3, MSR_OFFSET, MSR_SIZE, MSR_COLUMNS = 7 };

const struct known_layout blocks_layout = {
	.name = "block numbers",
	.columns = "offset",
};

const struct known_layout requests_layout = {
	.name = "R|W offset length",
	.columns = "op,offset,length",
	.expected = "R|W offset length",
};

const struct known_layout msr_layout = {
	.name = "MSR Cambridge CSV",
	.columns = "time,host,disk,op,offset,size,latency",
	.expected = "7 fields of MSR Cambridge CSV",
};

/* The first whose shape fits is taken. */
static const struct known_layout published[] = {
	{
		.name = "Alibaba CSV",
		.columns = "device,op,offset,length,time",
		.header = "device_id,opcode,offset,length,timestamp",
		.shape = "nonnt",
	}, {
		.name = "SPC",
		.columns = "asu,lba,size_bytes,op,time",
		.header = "ASU,LBA,Size,Opcode,Timestamp",
		.shape = "nnnot",
		.open_ended = true,
	}, {
		.name = "CloudPhysics CSV",
		.columns = "version,time,op,size_bytes,lbn",
		.header = "version,time,op,size,lbn",
		.shape = "vtsnn",
	}, {
		.name = "Tencent CBS CSV",
		.columns = "time,sector,sectors,is_write,volume",
		.header = "Timestamp,Offset,Size,IOType,VolumeID",
		.shape = "unpfn",
	}, {
		.name = "DiskSim ASCII",
		.columns = "time,disk,sector,sectors,is_read",
		.shape = "tnnlf",
	}, {
		/* With times that count from 0, told from DiskSim by the last column. */
		.name = "Tencent CBS CSV",
		.columns = "time,sector,sectors,is_write,volume",
		.shape = "tnpzn",
	},
	{}
};

static bool is_whole(struct span field)
{
	u64 value;

	return is_cell_number(field, &value);
}

/* Accepts even "4,096", for the parser to refuse by name. */
static bool is_amount(struct span field)
{
	return is_whole(field) || (consists_of(field, "0123456789,. \xc2\xa0") &&
				   span_length(field) > 4 && *field.start != '0' &&
				   is_digit(field.end[-3]) && !is_digit(field.end[-4]));
}

static bool is_between(struct span field, u64 least, u64 most)
{
	u64 value;

	return is_cell_number(field, &value) && value >= least && value <= most;
}

static bool is_zero(struct span field)
{
	return is_between(field, 0, 0);
}

static bool is_flag(struct span field)
{
	return is_between(field, 0, 1);
}

static bool is_version(struct span field)
{
	return is_between(field, 1, 2);
}

static bool is_positive(struct span field)
{
	return is_amount(field) && !is_zero(field);
}

static bool is_above_one(struct span field)
{
	return is_between(field, 2, UINT64_MAX);
}

static bool is_unix_time(struct span field)
{
	return starts_like_number(field) && strtod(field.start, NULL) >= 1e9;
}

/* A few rows may be wrong, for the parser to name their mistake. */
static bool has_shape(const struct sample *sample, unsigned int column, char letter)
{
	switch (letter) {
	case 'n':	/* a whole number */
		return sample_has(sample, column, is_amount, 49);
	case 'p':	/* a whole number above 0 */
		return sample_has(sample, column, is_positive, 49);
	case 'l':	/* above 0 and not always 1, so that it cannot be a flag */
		return has_shape(sample, column, 'p') &&
		       sample_has(sample, column, is_above_one, 0);
	case 'f':	/* 0 or 1 */
		return sample_has(sample, column, is_flag, 90);
	case 'z':	/* 0 or 1, and known not to be a length */
		return has_shape(sample, column, 'f') &&
		       (sample_has(sample, column, is_zero, 0) ||
			sample_has(sample, column + 1, is_above_one, 0));
	case 'v':	/* a version, 1 or 2 */
		return sample_has(sample, column, is_version, 90);
	case 't':	/* a time */
		return sample_has_times(sample, column);
	case 'u':	/* a Unix time */
		return sample_has(sample, column, is_unix_time, 49);
	case 'o':	/* an operation in letters */
		return sample_has_operations(sample, column, NO_NUMBERS);
	default:	/* 's', SCSI opcodes */
		return sample_has(sample, column, is_scsi_transfer, 49);
	}
}

static bool fits(const struct known_layout *known, const struct sample *sample, unsigned int width)
{
	size_t count = strlen(known->shape);

	if (known->open_ended ? width < count : width != count)
		return false;
	for (unsigned int i = 0; i < count; i++)
		if (!has_shape(sample, i, known->shape[i]))
			return false;
	return true;
}

static bool is_direction(const struct fields *fields, unsigned int column)
{
	return column < fields->count && is_one_of(fields->at[column], "r|w|read|write");
}

/* Our own and MSR go by little more than the first row, so that a mistake in it can be named. */
const struct known_layout *known_by_values(const struct sample *sample)
{
	struct fields first;

	sample_split(sample, 0, &first);
	if (first.count == MSR_COLUMNS && is_direction(&first, MSR_TYPE) &&
	    consists_of(first.at[MSR_OFFSET], "0123456789") && is_whole(first.at[MSR_SIZE]))
		return &msr_layout;

	for (const struct known_layout *known = published; known->name; known++)
		if (fits(known, sample, first.count))
			return known;

	if (is_direction(&first, MSR_TYPE) &&
	    (first.count == MSR_COLUMNS || !is_whole(first.at[1])))
		return &msr_layout;
	if (first.count == 3 || is_direction(&first, 0) ||
	    (first.count < 3 && sample_has_operations(sample, 0, NO_NUMBERS)))
		return &requests_layout;
	return first.count == 1 ? &blocks_layout : NULL;
}

static int find_name(const struct header *header, struct span name)
{
	for (unsigned int i = 0; i < header->count; i++)
		if (same_letters(header->columns[i].name, name))
			return i;
	return -1;
}

static bool has_names(const struct header *header, const struct fields *names)
{
	for (unsigned int i = 0; i < names->count; i++)
		if (find_name(header, names->at[i]) < 0)
			return false;
	return true;
}

const struct known_layout *known_by_names(struct header *header)
{
	for (const struct known_layout *known = published; known->name; known++) {
		struct fields names, meanings;

		if (!known->header)
			continue;
		split_fields(span_of(known->header), &names);
		if (!has_names(header, &names))
			continue;

		split_fields(span_of(known->columns), &meanings);
		for (unsigned int i = 0; i < names.count; i++) {
			struct column *column = &header->columns[find_name(header, names.at[i])];
			struct column meaning = parse_column(meanings.at[i]);

			column->unit = column->unit ?: meaning.unit;
			column->coding = meaning.coding;
		}
		return known;
	}
	return NULL;
}
