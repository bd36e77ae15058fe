// SPDX-License-Identifier: GPL-2.0
/*
 * The unit of a column comes from --unit, or else from its name.  Without either
 * it is bytes.  But beside a column in another unit, "size" is bytes in some
 * traces and that unit in others.  Disks transfer whole sectors, so the values
 * tell which, and the user is told of the choice.
 */
#include "layout.h"
#include "lib/units.h"

/* So many numbers are unlikely to be multiples by chance. */
#define FEW	2
#define MANY	32

static u64 in_bytes(u64 unit, const struct parser *parser)
{
	return unit == UNIT_BLOCK ? parser->options->block_bytes : unit;
}

static bool could_be_bytes(const struct sample *sample, int column)
{
	return sample_has_multiples(sample, column, SECTOR_BYTES, 0);
}

static void mention_choice(const struct layout *layout, int column, struct parser *parser)
{
	u64 unit = column == layout->offset ? layout->offset_unit : layout->length_unit;

	add_warning(parser->summary, layout->header.line,
		    "the unit of \"%s\" is not certain, and was taken to be %s; %s",
		    excerpt(layout->header.columns[column].name).text, format_unit(unit).text,
		    layout->length == NO_COLUMN ? "--unit sets it" :
		    "--unit OFFSETS,LENGTHS sets both units");
}

/* A row may be a request for all of the unit, or only have its offset rounded. */
static void doubt_list_unit(const struct layout *layout, struct parser *parser)
{
	u32 block_bytes = parser->options->block_bytes;

	if (layout->offset_unit > block_bytes)
		add_warning(parser->summary, 0,
			    "without a length, each row counts as only the first %s of its %s; %s",
			    format_bytes(block_bytes).text, format_bytes(layout->offset_unit).text,
			    "to count all of it, give that as --block-size");
}

/* Bare numbers are blocks, unless they are called offsets and can be bytes. */
static void choose_for_list(struct layout *layout, const struct sample *sample,
			    struct parser *parser)
{
	const struct header *header = &layout->header;
	const struct column *column = &header->columns[layout->offset];
	bool named = header->line || parser->options->columns;
	bool is_offset = named && parse_column(column->name).role == ROLE_OFFSET;
	u64 unit = parser->options->offset_unit ?: column->unit;

	if (!unit && is_offset && could_be_bytes(sample, layout->offset))
		unit = 1;
	layout->offset_unit = in_bytes(unit ?: UNIT_BLOCK, parser);
	doubt_list_unit(layout, parser);
	if (parser->options->offset_unit)
		return;

	if (unit ? column->doubtful : is_offset)
		mention_choice(layout, layout->offset, parser);
	else if (!unit && (sample_has_multiples(sample, layout->offset, SECTOR_BYTES, FEW) ||
			   sample_has_multiples(sample, layout->offset, 8, MANY)))
		add_warning(parser->summary, 0, "%s, so they may be bytes or sectors; %s",
			    "the block numbers are nearly all multiples of 8",
			    "say which with --unit byte, --unit sector or --unit block");
}

/* In "page_16k,pages", the first name says how large the pages of the second are. */
static bool lends_size(const struct column *from, const struct column *to)
{
	return to->place && to->unit == to->place && from->place == to->place &&
	       from->unit != from->place && from->unit >= SECTOR_BYTES;
}

/* Returns the column whose unit had to be guessed, or NO_COLUMN. */
static int choose_by_names(struct layout *layout, const struct sample *sample)
{
	const struct column *offset = &layout->header.columns[layout->offset];
	const struct column *length = &layout->header.columns[layout->length];

	layout->offset_unit = offset->unit ?: 1;
	layout->length_unit = length->unit ?: 1;
	if (length->counts || lends_size(offset, length)) {
		layout->length_unit = layout->offset_unit;
	} else if (lends_size(length, offset)) {
		layout->offset_unit = layout->length_unit;
	} else if (offset->unit == SECTOR_BYTES && length->unit == UNIT_BLOCK) {
		/* SCSI calls sectors blocks. */
		layout->length_unit = SECTOR_BYTES;
		return layout->length;
	} else if (offset->unit > 1 && !length->unit) {
		if (!could_be_bytes(sample, layout->length))
			layout->length_unit = offset->unit;
		return layout->length;
	} else if (length->unit > 1 && !offset->unit) {
		if (!could_be_bytes(sample, layout->offset))
			layout->offset_unit = length->unit;
		return layout->offset;
	}
	return NO_COLUMN;
}

/* One unit is for the lengths too, unless the trace gives those a unit of their own. */
static void apply_option(struct layout *layout, const struct trace_options *options)
{
	const struct column *columns = layout->header.columns;
	u64 named = columns[layout->length].unit;

	if (options->length_unit)
		layout->length_unit = options->length_unit;
	else if (layout->length_unit == layout->offset_unit &&
		 (!named || columns[layout->offset].unit))
		layout->length_unit = options->offset_unit;
	layout->offset_unit = options->offset_unit;
}

static void doubt_large_unit(const struct layout *layout, const struct sample *sample,
			     struct parser *parser)
{
	bool lengths = layout->length_unit > 1 &&
		       sample_has_multiples(sample, layout->length, SECTOR_BYTES, 1);

	if (!lengths && (layout->offset_unit == 1 ||
			 !sample_has_multiples(sample, layout->offset, 8 * SECTOR_BYTES, FEW)))
		return;
	add_warning(parser->summary, 0, "the %s were read as %s, but look like bytes; %s",
		    lengths ? "lengths" : "offsets",
		    format_unit(lengths ? layout->length_unit : layout->offset_unit).text,
		    "--unit OFFSETS,LENGTHS sets both units");
}

/* Many tools call a sector a block.  Their lengths are in bytes, or their requests on pages. */
static void doubt_blocks(const struct layout *layout, const struct sample *sample,
			 struct parser *parser)
{
	const struct column *columns = layout->header.columns;

	if (columns[layout->offset].unit == UNIT_BLOCK &&
	    layout->offset_unit == parser->options->block_bytes &&
	    (columns[layout->length].unit == 1 ||
	     sample_has_multiples(sample, layout->offset, 8, MANY)))
		add_warning(parser->summary, 0, "the offsets were read as %s, but may be sectors; %s",
			    format_unit(layout->offset_unit).text,
			    "say which with --unit sector or --unit block");
}

static bool names_unit(struct span field)
{
	return !starts_like_number(field) && parse_unit(field);
}

/* Nothing says whether it is that of the offsets, the lengths or both. */
static void mention_unit_column(const struct header *header, const struct sample *sample,
				struct parser *parser)
{
	for (unsigned int i = 0; i < header->count; i++)
		if (is_one_of(header->columns[i].name, "unit|units") &&
		    sample_has(sample, i, names_unit, 0))
			add_warning(parser->summary, header->line,
				    "ignored the column \"%s\"; give the unit with --unit",
				    excerpt(header->columns[i].name).text);
}

void choose_units(struct layout *layout, const struct sample *sample, struct parser *parser)
{
	const struct trace_options *options = parser->options;
	int guessed;

	if (!options->offset_unit)
		mention_unit_column(&layout->header, sample, parser);
	if (layout->length == NO_COLUMN) {
		choose_for_list(layout, sample, parser);
		return;
	}

	guessed = choose_by_names(layout, sample);
	if (options->offset_unit)
		apply_option(layout, options);
	layout->offset_unit = in_bytes(layout->offset_unit, parser);
	layout->length_unit = in_bytes(layout->length_unit, parser);

	if (!options->offset_unit) {
		layout->doubt_offsets = layout->offset_unit == 1;
		layout->doubt_lengths = layout->length_unit == 1;
		doubt_large_unit(layout, sample, parser);
		doubt_blocks(layout, sample, parser);
	} else if (guessed == layout->offset || options->length_unit ||
		   layout->length_unit == layout->offset_unit) {
		return;
	}
	if (guessed != NO_COLUMN)
		mention_choice(layout, guessed, parser);
}
