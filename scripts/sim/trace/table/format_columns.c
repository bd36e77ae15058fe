// SPDX-License-Identifier: GPL-2.0
/* Traces in columns, which may have been through a spreadsheet. */
#include <ctype.h>

#include "layout.h"

#define MAX_DECIMALS 12

enum { MSR_TIME, MSR_DISK = 2, MSR_RESPONSE = 6 };

struct columns {
	u64 rows;
	u64 unaligned;		/* rows with a number of bytes that is not whole sectors */
	u64 first_unaligned;	/* its line */
	unsigned int fewest_fields;
};

static int wrong_count(struct parser *parser, struct span line, unsigned int count,
		       const char *expected)
{
	const struct layout *layout = parser->layout;
	const char *plural = count == 1 ? "" : "s";

	line = trim(line);
	if (expected)
		return fail(parser->error, "expected %s, but \"%s\" has %u field%s%s", expected,
			    excerpt(line).text, count, plural,
			    count > layout->most && !parser->accesses->requests ?
			    "; --columns names other columns" : "");
	return fail(parser->error, "expected the %u fields of \"%s\", but \"%s\" has %u field%s",
		    layout->header.count, excerpt(layout->header.text).text, excerpt(line).text,
		    count, plural);
}

static int blocks_parse(struct parser *parser, struct span line)
{
	struct extent extent = { .count = 1 };
	struct fields fields;

	split_fields(line, &fields);
	if (fields.count != 1)
		return wrong_count(parser, line, fields.count, "one block number");
	if (parse_cell(fields.at[0], "block number", &extent.first, parser->error))
		return -1;
	return add_extent(parser->accesses, extent, parser->error);
}

const struct format blocks_format = {
	.parse = blocks_parse,
};

/* Times go unused, so it does no harm that a spreadsheet rounds them to 1,28E+17. */
static int check_time(struct parser *parser, struct span field, const char *what)
{
	if (consists_of(field, "0123456789.,eE+") && is_digit(*field.start))
		return 0;
	return fail(parser->error, "the %s \"%s\" is not a number", what, excerpt(field).text);
}

/* Without a header, the columns that go unused are what shows that this is the layout. */
static int check_msr(struct parser *parser, const struct fields *fields)
{
	u64 disk;

	return check_time(parser, fields->at[MSR_TIME], "timestamp") ?:
	       check_time(parser, fields->at[MSR_RESPONSE], "response time") ?:
	       parse_cell(fields->at[MSR_DISK], "disk number", &disk, parser->error);
}

static int parse_volume(struct parser *parser, const struct fields *fields, struct request *request)
{
	const struct layout *layout = parser->layout;

	for (unsigned int i = 0; i < layout->nr_volumes; i++) {
		struct span field = fields->at[layout->volumes[i]];
		u64 number;

		if (!span_length(field) || *field.start == '#' || is_one_of(field, "nan|n/a"))
			return fail(parser->error, "in the column \"%s\", \"%s\" is no disk",
				    excerpt(layout->header.columns[layout->volumes[i]].name).text,
				    excerpt(field).text);
		/* As a number if it is one, so that 7 and 07 are the same disk. */
		if (!is_cell_number(field, &number)) {
			if (layout->known && layout->known->shape && !layout->header.line)
				return parse_cell(field, "disk number", &number, parser->error);
			number = hash_name(0, field);
		}
		request->disk = mix_hash(request->disk, number);
	}
	return 0;
}

/* Such as the 0.5 KiB of one sector.  Three decimals could as well be thousands. */
static bool parse_fraction(struct span field, u64 unit, u64 *bytes)
{
	struct span whole = { field.start, field.start }, decimals;
	u64 units, part, divisor = 1;
	struct error ignored;

	while (whole.end < field.end && is_digit(*whole.end))
		whole.end++;
	if (unit <= SECTOR_BYTES || whole.end == field.end || !strchr(".,", *whole.end))
		return false;
	decimals = (struct span) { whole.end + 1, field.end };
	if (parse_number(whole, "", &units, &ignored) || span_length(decimals) > MAX_DECIMALS ||
	    parse_number(decimals, "", &part, &ignored) || (units && span_length(decimals) == 3))
		return false;

	for (size_t i = 0; i < span_length(decimals); i++)
		divisor *= 10;
	if (__builtin_mul_overflow(part, unit, &part) || part % divisor)
		return false;
	return !__builtin_add_overflow(scale(units, unit), part / divisor, bytes);
}

static int parse_amount(struct span field, const char *what, u64 unit, u64 *bytes,
			struct error *error)
{
	if (!is_cell_number(field, bytes))
		return parse_fraction(field, unit, bytes) ? 0 :
		       parse_cell(field, what, bytes, error);
	*bytes = scale(*bytes, unit);
	return 0;
}

static int parse_extent(struct parser *parser, const struct fields *fields, struct request *request)
{
	const struct layout *layout = parser->layout;

	if (parse_amount(fields->at[layout->offset], "offset", layout->offset_unit,
			 &request->offset, parser->error))
		return -1;
	if (layout->length != NO_COLUMN)
		return parse_amount(fields->at[layout->length], "length", layout->length_unit,
				    &request->length, parser->error);

	request->length = parser->options->block_bytes;
	request->offset -= request->offset % request->length;
	return 0;
}

static void note_alignment(struct parser *parser, const struct request *request)
{
	const struct layout *layout = parser->layout;
	struct columns *columns = parser->state;

	columns->rows++;
	if (!(layout->doubt_offsets && request->offset % SECTOR_BYTES) &&
	    !(layout->doubt_lengths && request->length % SECTOR_BYTES))
		return;

	if (parser->unterminated && !columns->unaligned && columns->rows > 1)
		add_warning(parser->summary, parser->line_number, "%s, and may have been cut off",
			    "the last line was counted, but is the only one not in whole sectors");
	else if (!columns->unaligned++)
		columns->first_unaligned = parser->line_number;
}

static int split(struct parser *parser, struct span line, struct fields *fields)
{
	const struct layout *layout = parser->layout;
	struct columns *columns = parser->state;
	unsigned int least = layout->least;

	/* Fewer fields than ever before: the last of them may have lost digits. */
	if (parser->unterminated && columns->fewest_fields > least)
		least++;

	split_row(line, layout->header.separator, least, layout->most, fields);
	if (fields->count < least || fields->count > layout->most)
		return -1;
	columns->fewest_fields = min(columns->fewest_fields ?: UINT_MAX, fields->count);
	return 0;
}

/* A flush or a discard need not have the other fields. */
static bool is_skipped(const struct layout *layout, const struct fields *fields,
		       enum operation *operation)
{
	int stage = layout->stage;

	if (stage != NO_COLUMN && stage < fields->count && span_length(fields->at[stage]) &&
	    tolower((u8)*fields->at[stage].start) != layout->counted_stage)
		return true;
	if (layout->operation != NO_COLUMN && layout->operation < fields->count)
		*operation = parse_operation(fields->at[layout->operation], layout->coding);
	return *operation == OP_OTHER;
}

static int columns_parse(struct parser *parser, struct span line)
{
	const struct layout *layout = parser->layout;
	enum operation operation = OP_READ;
	struct request request = {};
	struct fields fields;
	int status = split(parser, line, &fields);

	if (is_skipped(layout, &fields, &operation) && fields.count <= layout->most &&
	    !(status && parser->unterminated)) {
		parser->summary->skipped++;
		return 0;
	}
	if (status)
		return wrong_count(parser, line, fields.count,
				   layout->known ? layout->known->expected : NULL);
	if (layout->known == &msr_layout && !layout->header.line && check_msr(parser, &fields))
		return -1;
	if (operation == OP_INVALID)
		return fail(parser->error, "the operation \"%s\" is not R, W, Read, Write, %s",
			    excerpt(fields.at[layout->operation]).text,
			    "blktrace's letters or a code like the others in its column");
	if (parse_volume(parser, &fields, &request) || parse_extent(parser, &fields, &request))
		return -1;

	request.is_write = operation == OP_WRITE;
	note_alignment(parser, &request);
	return add_request(parser->accesses, &request, parser->error);
}

static int columns_finish(struct parser *parser)
{
	const struct columns *columns = parser->state;

	/* A few may be commands such as INQUIRY. */
	if (columns->unaligned * 100 > columns->rows)
		add_warning(parser->summary, columns->first_unaligned,
			    "%llu of %llu requests are not whole 512-byte sectors, %s: %s",
			    (unsigned long long)columns->unaligned,
			    (unsigned long long)columns->rows,
			    "so the numbers are probably not bytes, and the results wrong",
			    "give their unit, such as --unit sector, or confirm --unit byte");
	return 0;
}

const struct format columns_format = {
	.state_size = sizeof(struct columns),
	.keeps_blanks = true,
	.parse = columns_parse,
	.finish = columns_finish,
};
