// SPDX-License-Identifier: GPL-2.0
/* Finds out which text format a trace has, and hands it the lines. */
#include "trace/table/layout.h"

struct text {
	struct parser *parser;
	struct input *input;
	const struct format *format;
	unsigned int first;	/* the first line of data in the head */
	bool warned_of_comment;
	struct head head;
	struct sample sample;
	struct layout layout;
};

static int refuse_format(struct parser *parser, const struct line *line)
{
	parser->error->line = line->number;
	return fail(parser->error, "\"%s\" is in no known format: %s",
		    excerpt(trim(line->text)).text,
		    "name its columns, as in --columns time,op,offset,length");
}

static int choose_format(struct text *text)
{
	const struct line *line = &text->head.lines[text->first];
	struct layout *layout = &text->layout;
	struct parser *parser = text->parser;
	struct span first = trim(line->text);
	int status = 1;

	if (parser->options->columns || !fio_format.claims(first)) {
		sample_take(&text->sample, &text->head, text->first);
		status = find_layout(layout, &text->sample, parser);
	}
	if (status < 0)
		return -1;
	if (status) {
		text->format = fio_format.claims(first) ? &fio_format : &blkparse_format;
		if (!text->format->claims(first))
			return refuse_format(parser, line);
		return set_fixed_format(parser, text->format->name, text->format->unit,
					text->format->unit);
	}

	parser->layout = layout;
	parser->summary->offset_unit = layout->offset_unit;
	parser->summary->length_unit = layout->length_unit;
	text->format = &columns_format;
	if (layout->known != &blocks_layout)
		return 0;
	if (layout->offset_unit == parser->options->block_bytes)
		text->format = &blocks_format;
	else
		parser->summary->format = "offsets";
	return 0;
}

/* Files get joined, each with what stood above its data. */
static bool repeats_preamble(const struct text *text, struct span line)
{
	if (is_decoration(line))
		return true;
	for (unsigned int i = 0; i < text->first; i++)
		if (same_letters(line, text->head.lines[i].text))
			return true;
	return text->parser->layout && has_only_names(line) &&
	       describes_layout(line, &text->layout);
}

/* A header may be a comment, so one further down may head a part with other columns. */
static void check_comment(struct text *text, struct span line, u64 number)
{
	struct parser *parser = text->parser;
	struct header header;

	if (!parser->layout || parser->options->columns || text->warned_of_comment)
		return;
	while (line.start < line.end && (*line.start == '#' || is_blank(*line.start)))
		line.start++;
	if (!has_only_names(line) || same_letters(line, text->layout.header.text))
		return;

	parse_header(line, &header);
	if (header.count != text->layout.header.count || !is_complete(&header) ||
	    (header.count <= 3 && find_role(&header, ROLE_UNKNOWN) >= 0) ||
	    describes_layout(line, &text->layout))
		return;
	text->warned_of_comment = true;
	add_warning(parser->summary, number,
		    "the comment \"%s\" names other columns or units, and was not followed: %s",
		    excerpt(header.text).text, "give all parts of a trace the same ones");
}

/* What stands before the header in @line, if that ends with it.  Else it is empty. */
static struct span before_header(const struct header *header, struct span line)
{
	size_t length = span_length(header->text);

	line = trim(line);
	if (!header->line || span_length(line) <= length ||
	    memcmp(line.end - length, header->text.start, length))
		return span_of("");
	return (struct span) { line.start, line.end - length };
}

/* Such as the name of a single column, or a row of units. */
static bool names_extent(const struct header *header)
{
	for (const struct column *at = header->columns; at < header->columns + header->count; at++)
		if ((at->role == ROLE_OFFSET || at->role == ROLE_LENGTH) && !at->doubtful)
			return true;
	return false;
}

/* Decides about a line that the format refused, which keeps all this off the usual path. */
static int excuse(struct text *text, struct span line)
{
	struct parser *parser = text->parser;
	struct error *error = parser->error;
	struct header header;
	struct span row;

	if (parser->accesses->sink_failed)
		return -1;
	if (repeats_preamble(text, line))
		return 0;

	if (parser->unterminated && !parser->accesses->over_limit &&
	    parser->line_number > text->head.lines[text->first].number) {
		add_warning(parser->summary, parser->line_number,
			    "skipped the last line, which was cut off: %s", error->text);
		return 0;
	}

	error->line = parser->line_number;
	if (!parser->layout)
		return -1;

	parse_header(line, &header);
	if (has_only_names(line) && (is_complete(&header) || names_extent(&header)))
		return fail(error, "the header \"%s\" changes the columns or their units: %s",
			    excerpt(header.text).text, "give all parts of a trace the same ones");

	row = before_header(&text->layout.header, line);
	if (span_length(row))
		return fail(error, "the header follows \"%s\" on the same line: %s",
			    excerpt(row).text, "end each file with a line end before joining them");
	return -1;
}

static int parse_line(struct text *text, struct span line, u64 number, bool unterminated)
{
	struct parser *parser = text->parser;

	parser->line_number = number;
	parser->unterminated = unterminated;
	if (text->format->parse(parser, text->format->keeps_blanks ? line : trim(line)))
		return excuse(text, line);
	parser->summary->lacks_line_end = unterminated;
	return 0;
}

/* Stops short of filling the batch, which leaves sending it to the ordinary path. */
static void read_bare_numbers(struct text *text)
{
	struct accesses *accesses = text->parser->accesses;
	size_t count = input_next_numbers(text->input, accesses->batch + accesses->count,
					  BATCH_ACCESSES - 1 - accesses->count);

	accesses->count += count;
	accesses->requests += count;
}

static int parse_lines(struct text *text)
{
	struct parser *parser = text->parser;
	struct input *input = text->input;
	struct span line;
	int status;

	for (unsigned int i = 0; i < text->head.nr_later; i++)
		check_comment(text, text->head.later[i].text, text->head.later[i].number);
	for (unsigned int i = text->first; i < text->head.nr_lines; i++) {
		const struct line *kept = &text->head.lines[i];

		if (parse_line(text, kept->text, kept->number, kept->unterminated))
			return -1;
	}
	while ((status = input_next_line(input, &line, parser->error)) > 0) {
		if (is_filler(line))
			check_comment(text, line, input_line_number(input));
		else if (parse_line(text, line, input_line_number(input),
				    input_line_is_unterminated(input)))
			return -1;
		if (text->format == &blocks_format && !parser->accesses->sink.submit)
			read_bare_numbers(text);
	}
	return status ?: text->format->finish ? text->format->finish(parser) : 0;
}

static int read_lines(struct text *text)
{
	struct parser *parser = text->parser;

	if (head_read(&text->head, text->input, parser->error))
		return -1;
	text->first = find_header(&text->head, &text->layout.header, parser->summary);
	if (text->first == text->head.nr_lines)
		return 0;
	if (choose_format(text))
		return -1;

	parser->state = calloc(1, text->format->state_size ?: 1);
	return parser->state ? parse_lines(text) : fail(parser->error, "out of memory");
}

/* Such records have no field that is only a number, and so pass for titles. */
static bool has_labelled_values(const struct head *head)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < head->nr_lines; i++) {
		const char *line = head->lines[i].text.start;

		/* NULL if memory ran out. */
		count += line && (strstr(line, "\":") || strchr(line, '='));
	}
	return count * 2 > head->nr_lines;
}

static int refuse_labelled_values(struct parser *parser)
{
	parser->summary->nr_warnings = 0;
	parser->error->line = 0;
	return fail(parser->error, "JSON and name=value records are not read: %s",
		    "convert them to a table with a header, such as op,offset,length");
}

int read_text(struct parser *parser, struct input *input)
{
	struct text *text = calloc(1, sizeof(*text));
	int status;

	if (!text)
		return fail(parser->error, "out of memory");

	text->parser = parser;
	text->input = input;
	status = read_lines(text);
	if (!parser->accesses->requests && text->format != &fio_format &&
	    has_labelled_values(&text->head))
		status = refuse_labelled_values(parser);
	head_free(&text->head);
	free(parser->state);
	free(text);
	return status;
}
