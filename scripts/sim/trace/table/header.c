// SPDX-License-Identifier: GPL-2.0
#include "header.h"
#include "trace/read/format.h"

#define MAX_PREAMBLE 32

void parse_header(struct span text, struct header *header)
{
	struct fields fields;

	header->line = 0;
	header->text = trim(text);
	header->is_comment = false;
	header->separator = split_names(text, &fields);
	header->count = min(fields.count, MAX_FIELDS);
	for (unsigned int i = 0; i < header->count; i++)
		header->columns[i] = parse_column(fields.at[i]);
}

int find_role(const struct header *header, enum role role)
{
	for (unsigned int i = 0; i < header->count; i++)
		if (header->columns[i].role == role)
			return i;
	return -1;
}

bool is_complete(const struct header *header)
{
	return find_role(header, ROLE_OFFSET) >= 0 && find_role(header, ROLE_LENGTH) >= 0;
}

bool is_decoration(struct span text)
{
	text = trim(text);
	return is_one_of(text, "sep=,|sep=;|sep=") || starts_with_one_of(text, "```");
}

/* One letter is not enough: "l23" is a slip of the finger. */
static bool has_word(struct span text)
{
	for (const char *at = text.start; at + 1 < text.end; at++)
		if (is_letter(at[0]) && is_letter(at[1]))
			return true;
	return false;
}

/* "4k_blocks" and "512B" are not. */
static bool is_value(struct span field)
{
	if (!starts_like_number(field))
		return is_one_of(field, "r|w");
	return !is_letter(field.end[-1]) || parse_column(field).doubtful ||
	       !parse_column(field).unit;
}

static unsigned int count_values(struct span text, struct fields *fields)
{
	unsigned int count = 0;

	split_names(text, fields);
	for (unsigned int i = 0; i < fields->count && i < MAX_FIELDS; i++)
		count += is_value(fields->at[i]);
	return count;
}

bool has_only_names(struct span text)
{
	struct fields fields;

	/* fio and blkparse write lines without a number. */
	if (fio_format.claims(trim(text)) || blkparse_format.claims(trim(text)))
		return false;
	return has_word(text) && !count_values(text, &fields);
}

/* A title may have numbers in it, such as a date, if a clear header follows. */
static unsigned int skip_titles(const struct head *head, struct header *header)
{
	struct fields fields;

	for (unsigned int i = 0; i < head->nr_lines && i < MAX_PREAMBLE; i++) {
		struct span text = head->lines[i].text;

		if (count_values(text, &fields) * 2 > fields.count || fio_format.claims(text))
			break;
		if (!has_only_names(text))
			continue;
		parse_header(text, header);
		if (is_complete(header))
			return i;
	}
	return 0;
}

/* Such as the dashes below a header. */
static bool is_punctuation(struct span text)
{
	return consists_of(text, " \t,;\"-=+_|");
}

static unsigned int find_data(const struct head *head, struct header *header)
{
	unsigned int i = skip_titles(head, header);

	for (; i < head->nr_lines && i < MAX_PREAMBLE; i++) {
		struct span text = head->lines[i].text;
		struct fields fields;

		if (is_decoration(text) || has_only_names(text))
			continue;
		/* Units of one letter have no word, and follow a header. */
		if (!i || has_word(text) || count_values(text, &fields) ||
		    strpbrk(text.start, "0123456789"))
			break;
	}
	return i;
}

static void take_header(const struct line *line, unsigned int width, struct header *header)
{
	parse_header(line->text, header);
	header->line = line->number;
	/* Above a single column, blanks are part of its name. */
	if (width == 1 && header->separator.character == ' ') {
		header->count = 1;
		header->columns[0] = parse_column(header->text);
	}
}

/* Of several lines of words, the header is the one that best describes the data. */
static int rate_header(const struct header *header, unsigned int width)
{
	return 1 + (find_role(header, ROLE_OPERATION) >= 0) + (header->count == width) +
	       2 * (find_role(header, ROLE_OFFSET) >= 0) + 2 * is_complete(header);
}

/* Takes the units from a line below the header.  Returns whether it had nothing else. */
static bool take_units(struct span text, struct header *header)
{
	struct fields fields;
	bool understood = true;

	split_row(text, header->separator, header->count, header->count, &fields);
	if (fields.count > header->count)
		return is_punctuation(text);

	for (unsigned int i = 0; i < fields.count; i++) {
		struct column *column = &header->columns[i];
		u64 unit = parse_unit(fields.at[i]);

		if (column->role != ROLE_OFFSET && column->role != ROLE_LENGTH)
			continue;
		/* Between blanks, an empty cell leaves no trace. */
		if (unit && (fields.count == header->count || strpbrk(text.start, ",;\t"))) {
			column->unit = unit;
			column->counts = false;
		} else if (span_length(fields.at[i]) && !is_punctuation(fields.at[i])) {
			understood = false;
		}
	}
	return understood && (fields.count == header->count || strpbrk(text.start, ",;\t"));
}

/* Comments can say anything, so one must name exactly the columns that are there. */
static void find_in_comments(const struct head *head, unsigned int width, struct header *header)
{
	for (unsigned int i = head->nr_comments; i--;) {
		const struct column *first = header->columns;

		take_header(&head->comments[i], width, header);
		header->is_comment = true;
		if (header->count != width || !has_only_names(header->text))
			continue;
		/* Above "R 0 4096", any three words would fit. */
		if (is_complete(header) && (width > 3 || find_role(header, ROLE_UNKNOWN) < 0))
			return;
		if (width == 1 && !first->doubtful &&
		    (first->role == ROLE_OFFSET || first->unit == SECTOR_BYTES))
			return;
	}
	header->count = 0;
}

unsigned int find_header(const struct head *head, struct header *header,
			 struct trace_summary *summary)
{
	unsigned int data = find_data(head, header), best = 0, warned = 0;
	struct fields fields = {};
	int best_rating = 0;

	if (data < head->nr_lines)
		split_fields(trim(head->lines[data].text), &fields);

	for (unsigned int i = 0; i < data; i++) {
		if (is_decoration(head->lines[i].text) || !has_only_names(head->lines[i].text))
			continue;
		take_header(&head->lines[i], fields.count, header);
		if (rate_header(header, fields.count) > best_rating) {
			best_rating = rate_header(header, fields.count);
			best = i;
		}
	}
	if (best_rating)
		take_header(&head->lines[best], fields.count, header);
	else
		find_in_comments(head, fields.count, header);

	for (unsigned int i = 0; i < data; i++) {
		const struct line *line = &head->lines[i];

		if (is_decoration(line->text) || is_punctuation(line->text))
			continue;
		if (best_rating && (same_letters(line->text, header->text) ||
				    (i > best && take_units(line->text, header))))
			continue;
		/* Leave room for warnings that matter more. */
		if (warned++ < MAX_WARNINGS / 4)
			add_warning(summary, line->number, "skipped \"%s\", which is not data",
				    excerpt(trim(line->text)).text);
	}
	return data;
}
