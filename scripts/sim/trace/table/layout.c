// SPDX-License-Identifier: GPL-2.0
/*
 * The names of the columns come from --columns, or else from the header, or else
 * from a known layout that the values fit.  A header that says too little by
 * itself is completed from that layout.
 */
#include <stdio.h>

#include "layout.h"

#define ADVICE "name the columns with --columns"

static bool is_number_at(const struct fields *fields, int column)
{
	return column < 0 || (column < fields->count && starts_like_number(fields->at[column]));
}

/* Whether most rows have numbers where the header has the offset and the length. */
static bool header_fits(const struct layout *layout, const struct sample *sample)
{
	const struct header *header = &layout->header;
	int offset = find_role(header, ROLE_OFFSET), length = find_role(header, ROLE_LENGTH);
	bool open_ended = layout->known && layout->known->open_ended;
	unsigned int fitting = 0;

	for (unsigned int row = 0; row < sample->nr_rows; row++) {
		struct fields fields;

		sample_split(sample, row, &fields);
		fitting += (open_ended || fields.count <= header->count) &&
			   is_number_at(&fields, offset) && is_number_at(&fields, length);
	}
	return offset >= 0 && fitting * 2 >= sample->nr_rows;
}

/* R and pandas print no name above the row numbers.  The operations show that it is so. */
static void add_index_column(struct header *header, const struct sample *sample, unsigned int width)
{
	int operation = find_role(header, ROLE_OPERATION);

	if (width != header->count + 1 || width > MAX_FIELDS || operation < 0 ||
	    !sample_has_operations(sample, operation + 1, NO_NUMBERS))
		return;
	memmove(header->columns + 1, header->columns, header->count++ * sizeof(*header->columns));
	header->columns[0] = parse_column(span_of(""));
}

static bool is_extent(enum role role)
{
	return role == ROLE_OFFSET || role == ROLE_LENGTH || role == ROLE_END;
}

/* Whether @header has a name that speaks against @known. */
static bool contradicts(const struct header *header, const struct header *known)
{
	for (unsigned int i = 0; i < header->count; i++) {
		enum role named = header->columns[i].role, meant = known->columns[i].role;

		if (named == ROLE_UNKNOWN || (header->columns[i].vague && is_extent(meant)))
			continue;
		if (named != meant && (is_extent(named) || is_extent(meant)))
			return true;
	}
	return false;
}

static void complete_header(struct header *header, const struct header *known)
{
	for (unsigned int i = 0; i < header->count; i++) {
		struct column *column = &header->columns[i];

		if (column->role == ROLE_UNKNOWN && known->columns[i].role == ROLE_VOLUME)
			column->doubtful = false;
		if (column->role == ROLE_UNKNOWN || column->vague || header->count == 1)
			column->role = known->columns[i].role;
		column->unit = column->unit ?: known->columns[i].unit;
		column->coding = column->coding ?: known->columns[i].coding;
	}
}

/* Whether something would be lost if a header that does not fit the rows were passed over. */
static bool header_matters(const struct header *header)
{
	int length = find_role(header, ROLE_LENGTH);

	for (unsigned int i = 0; i < header->count; i++)
		if (header->columns[i].unit > 1 && is_extent(header->columns[i].role))
			return true;
	return length >= 0 && length < find_role(header, ROLE_OFFSET);
}

static bool has_known_name(const struct header *header)
{
	for (unsigned int i = 0; i < header->count; i++)
		if (header->columns[i].role != ROLE_UNKNOWN ||
		    starts_with_one_of(header->columns[i].name, "key|obj"))
			return true;
	return false;
}

static void take_option(struct layout *layout, struct parser *parser)
{
	struct header *header = &layout->header;

	parse_header(span_of(parser->options->columns), header);
	for (unsigned int i = 0; i < header->count; i++)
		if (header->columns[i].role == ROLE_UNKNOWN)
			add_warning(parser->summary, 0,
				    "ignored the unknown column \"%s\" of --columns",
				    excerpt(header->columns[i].name).text);
}

/* Leaves the names to go by in the header of @layout.  Returns as find_layout(). */
static int find_names(struct layout *layout, struct sample *sample, struct parser *parser)
{
	struct header *header = &layout->header, known_header;
	const struct known_layout *known;
	struct fields first;
	bool agrees = false;

	sample_split(sample, 0, &first);
	add_index_column(header, sample, first.count);
	if (header->count && !has_known_name(header))
		add_warning(parser->summary, header->line, "skipped \"%s\" as a header",
			    excerpt(header->text).text);

	layout->known = known_by_names(header);
	if (layout->known && header_fits(layout, sample))
		return 0;

	known = known_by_values(sample);
	if (known) {
		parse_header(span_of(known->columns), &known_header);
		agrees = header->count == known_header.count &&
			 (header->count == 1 || !contradicts(header, &known_header));
	}
	if (known == &requests_layout && is_complete(header) &&
	    header->columns[0].role != ROLE_OPERATION &&
	    !sample_has_operations(sample, 0, NO_NUMBERS))
		agrees = false;
	/* A guess from the values must not lend its units to names that were understood. */
	if (agrees && (!known->shape || !is_complete(header))) {
		layout->known = known;
		complete_header(header, &known_header);
		return 0;
	}

	layout->known = NULL;
	if (header_fits(layout, sample))
		return 0;
	if (blkparse_format.claims(trim(sample->rows[0])))
		return 1;
	if (!header->is_comment && header->count &&
	    (header_matters(header) || header->count == first.count || !known))
		return has_known_name(header) ? 0 : 1;
	if (!known)
		return 1;

	layout->known = known;
	*header = known_header;
	return 0;
}

static int rate_name(const struct column *column)
{
	return 2 * !column->doubtful + !column->weak;
}

/* Several columns may claim a role, as do "size" and "block_size". */
static int choose_column(struct layout *layout, enum role role, int *chosen, struct parser *parser)
{
	const struct column *columns = layout->header.columns;
	const char *what = role == ROLE_OFFSET ? "offset" : "length";
	int best = NO_COLUMN, rival = NO_COLUMN;

	for (unsigned int i = 0; i < layout->header.count; i++) {
		if (columns[i].role != role)
			continue;
		if (best == NO_COLUMN || rate_name(&columns[i]) > rate_name(&columns[best])) {
			best = i;
			rival = NO_COLUMN;
		} else if (rate_name(&columns[i]) == rate_name(&columns[best])) {
			rival = i;
		}
	}
	if (rival != NO_COLUMN)
		return fail(parser->error, "both \"%s\" and \"%s\" could be the %s: " ADVICE,
			    excerpt(columns[best].name).text, excerpt(columns[rival].name).text,
			    what);
	if (best != NO_COLUMN && columns[best].doubtful && layout->header.count > 1)
		add_warning(parser->summary, layout->header.line,
			    "took the column \"%s\" for the %s; if it is not, " ADVICE,
			    excerpt(columns[best].name).text, what);
	*chosen = best;
	return 0;
}

static bool is_stage(struct span field)
{
	return is_one_of(field, "a|b|c|d|f|g|i|m|p|q|r|s|t|u|ut|x");
}

static bool is_queued(struct span field)
{
	return is_one_of(field, "q");
}

static bool is_dispatched(struct span field)
{
	return is_one_of(field, "d");
}

static bool is_completed(struct span field)
{
	return is_one_of(field, "c");
}

/* As in blkparse's own text, a request counts at the earliest stage that was recorded. */
static void choose_stage(struct layout *layout, const struct sample *sample)
{
	layout->stage = NO_COLUMN;
	for (unsigned int i = 0; i < layout->header.count; i++) {
		if (i == layout->operation ||
		    !is_one_of(layout->header.columns[i].name, "action|act|event|stage") ||
		    !sample_has(sample, i, is_stage, 90))
			continue;
		layout->counted_stage = sample_has(sample, i, is_queued, 0) ? 'q' :
					sample_has(sample, i, is_dispatched, 0) ? 'd' :
					sample_has(sample, i, is_completed, 0) ? 'c' : 0;
		if (layout->counted_stage)
			layout->stage = i;
	}
}

static bool find_coded(struct layout *layout, const struct sample *sample, enum role role,
		       enum coding coding)
{
	for (unsigned int i = 0; i < layout->header.count; i++) {
		if (layout->header.columns[i].role != role ||
		    !sample_has_operations(sample, i, coding) ||
		    sample_has(sample, i, is_queued, 0))
			continue;
		layout->operation = i;
		layout->coding = coding;
		return true;
	}
	return false;
}

/* "type", "mode" and "action" can be many things, so the values decide. */
static int choose_operation(struct layout *layout, const struct sample *sample,
			    struct parser *parser)
{
	const struct header *header = &layout->header;
	const struct column *column;

	/* Three numbers without names can be anything. */
	if (layout->known == &requests_layout && !header->line) {
		layout->operation = 0;
		if (sample_has(sample, 0, is_scsi_transfer, 74))
			layout->coding = SCSI_HEX;
		parser->summary->has_operations = true;
		return 0;
	}

	if (find_coded(layout, sample, ROLE_OPERATION, NO_NUMBERS) ||
	    find_coded(layout, sample, ROLE_OPERATION, SCSI_HEX) ||
	    find_coded(layout, sample, ROLE_OPERATION, SCSI_DECIMAL) ||
	    find_coded(layout, sample, ROLE_UNKNOWN, NO_NUMBERS) ||
	    (header->line && find_coded(layout, sample, ROLE_IGNORED, NO_NUMBERS))) {
		parser->summary->has_operations = true;
		return 0;
	}

	layout->operation = find_role(header, ROLE_OPERATION);
	if (layout->operation == NO_COLUMN ||
	    !find_coded(layout, sample, ROLE_OPERATION, ONE_IS_WRITE)) {
		parser->summary->has_operations = layout->operation != NO_COLUMN;
		return 0;
	}

	column = &header->columns[layout->operation];
	parser->summary->has_operations = column->coding;
	layout->coding = column->coding ?: ONE_IS_WRITE;
	if (column->coding || !parser->options->needs_operations)
		return 0;
	return fail(parser->error, "nothing says whether 1 in the column \"%s\" is a read: %s",
		    excerpt(column->name).text, "call it is_read or is_write with --columns");
}

static int choose_volumes(struct layout *layout, struct parser *parser)
{
	const struct header *header = &layout->header;

	for (unsigned int i = 0; i < header->count; i++) {
		if (header->columns[i].role != ROLE_VOLUME)
			continue;
		if (header->columns[i].doubtful)
			add_warning(parser->summary, header->line,
				    "ignored the column \"%s\"; if it tells disks apart, " ADVICE,
				    excerpt(header->columns[i].name).text);
		else if (layout->nr_volumes == MAX_VOLUME_COLUMNS)
			return fail(parser->error, "more than %d columns name the disk: " ADVICE,
				    MAX_VOLUME_COLUMNS);
		else
			layout->volumes[layout->nr_volumes++] = i;
	}
	return 0;
}

static int check_extent(const struct layout *layout, struct parser *parser)
{
	const struct header *header = &layout->header;
	int end = find_role(header, ROLE_END);

	if (layout->offset == NO_COLUMN)
		return fail(parser->error, "no column of \"%s\" is called %s%s",
			    excerpt(header->text).text, "offset, sector, block or the like",
			    header->line ? ": " ADVICE : "");
	if (layout->length != NO_COLUMN || header->count == 1)
		return 0;
	if (end != NO_COLUMN)
		return fail(parser->error, "the column \"%s\" is an end, but a length is needed",
			    excerpt(header->columns[end].name).text);
	add_warning(parser->summary, header->line,
		    "no column is called length, size or the like, so each row is one block; %s",
		    "if one has the lengths, " ADVICE);
	return 0;
}

static bool has_hex_prefix(struct span field)
{
	return starts_with_one_of(field, "0x");
}

/* Without the prefix, "10" would be read as ten. */
static int check_base(const struct layout *layout, int column, const struct sample *sample,
		      struct parser *parser)
{
	if (column == NO_COLUMN || !layout->header.columns[column].hex ||
	    sample_has(sample, column, has_hex_prefix, 0))
		return 0;
	return fail(parser->error, "the column \"%s\" is read as hexadecimal only with 0x %s",
		    excerpt(layout->header.columns[column].name).text, "before each number");
}

static const char *use_of(const struct layout *layout, int column)
{
	for (unsigned int i = 0; i < layout->nr_volumes; i++)
		if (layout->volumes[i] == column)
			return "disk";
	return column == layout->operation ? "op" : column == layout->offset ? "offset" :
	       column == layout->length ? "length" : column == layout->stage ? "action" : NULL;
}

/* Sets the number of fields that a row needs, and tells the user which. */
static void list_columns(struct layout *layout, struct trace_summary *summary)
{
	size_t used = 0, room = sizeof(summary->columns);

	for (unsigned int i = 0; i < layout->header.count; i++) {
		if (!use_of(layout, i))
			continue;
		layout->least = i + 1;
		if (!layout->known && used < room)
			used += snprintf(summary->columns + used, room - used, "%s%s in column %u",
					 used ? ", " : "", use_of(layout, i), i + 1);
	}
}

int find_layout(struct layout *layout, struct sample *sample, struct parser *parser)
{
	struct header *header = &layout->header;
	struct separator separator = header->separator;
	struct fields first;
	int status = 0;

	if (!header->count)
		separator = (struct separator) { split_names(sample->rows[0], &first).character };
	sample->separator = separator;
	sample->width = header->count ?: first.count;

	if (parser->options->columns)
		take_option(layout, parser);
	else
		status = find_names(layout, sample, parser);
	if (status)
		return status;

	header->separator = separator;
	if (choose_column(layout, ROLE_OFFSET, &layout->offset, parser) ||
	    choose_column(layout, ROLE_LENGTH, &layout->length, parser) ||
	    check_extent(layout, parser) || choose_operation(layout, sample, parser) ||
	    choose_volumes(layout, parser) || check_base(layout, layout->offset, sample, parser) ||
	    check_base(layout, layout->length, sample, parser)) {
		parser->error->line = header->line;
		return -1;
	}
	if (layout->operation == NO_COLUMN && header->count > 1 &&
	    parser->options->needs_operations)
		add_warning(parser->summary, header->line,
			    "no column has the operations, so every request is taken for a read");

	choose_stage(layout, sample);
	choose_units(layout, sample, parser);
	list_columns(layout, parser->summary);

	layout->most = header->count;
	if (parser->options->columns || (layout->known && layout->known->open_ended))
		layout->most = UINT_MAX;
	else if (layout->known && !header->line)
		layout->least = header->count;
	parser->summary->format = layout->known ? layout->known->name : "named columns";
	return 0;
}

static bool same_column(const struct header *header, const struct layout *layout, int index)
{
	const struct column *ours = layout->header.columns;

	return index == NO_COLUMN ||
	       (header->columns[index].role == ours[index].role &&
		(header->columns[index].unit ?: 1) == (ours[index].unit ?: 1));
}

bool describes_layout(struct span text, const struct layout *layout)
{
	struct header header;

	parse_header(text, &header);
	known_by_names(&header);
	if (header.count != layout->header.count)
		return false;
	for (unsigned int i = 0; i < layout->nr_volumes; i++)
		if (!same_column(&header, layout, layout->volumes[i]))
			return false;
	return same_column(&header, layout, layout->offset) &&
	       same_column(&header, layout, layout->length) &&
	       (layout->operation == NO_COLUMN || header.columns[layout->operation].coding ==
						  layout->header.columns[layout->operation].coding);
}
