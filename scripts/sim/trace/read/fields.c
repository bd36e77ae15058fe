// SPDX-License-Identifier: GPL-2.0
#include "fields.h"

static bool pads_comma(struct span line, const char *at)
{
	struct span after = trim((struct span) { at, line.end });

	return at[-1] == ',' || !span_length(after) || *after.start == ',' || *after.start == '#';
}

/*
 * Returns the line's one separator, and cuts off a comment.  Were several kinds
 * allowed at once, "R 1,024" would pass for three fields.  Semicolons and tabs
 * outrank commas, which in such files belong to numbers.
 */
static char find_separator(struct span *line)
{
	bool quoted = false, semicolon = false, comma = false, tab = false;
	bool bar = false, blank = false;

	for (const char *at = line->start; at < line->end; at++) {
		if (is_digit(*at))
			continue;
		quoted ^= *at == '"';
		if (quoted)
			continue;
		if (*at == '#' && at > line->start && is_blank(at[-1])) {
			line->end = at;
			break;
		}
		semicolon |= *at == ';';
		/* Once for a run of blanks. */
		if (*at == '\t' && at > line->start && !is_blank(at[-1]))
			tab |= !pads_comma(*line, at);
		comma |= *at == ',';
		bar |= *at == '|';
		blank |= is_blank(*at);
	}
	/* As SQL clients print.  Between blanks, a bar is a column of its own, and ignored. */
	if (bar && !semicolon && !comma && !blank)
		return '|';
	return semicolon ? ';' : comma && !tab ? ',' : ' ';
}

static struct span take_field(struct span *rest, char separator)
{
	struct span field = { rest->start, rest->start };
	bool quoted = false;

	for (; field.end < rest->end; field.end++) {
		quoted ^= *field.end == '"';
		if (!quoted && (separator == ' ' ? is_blank(*field.end) : *field.end == separator))
			break;
	}
	rest->start = field.end + (field.end < rest->end);
	if (separator == ' ')
		*rest = trim(*rest);

	field = trim(field);
	if (span_length(field) >= 2 && *field.start == '"' && field.end[-1] == '"')
		return trim((struct span) { field.start + 1, field.end - 1 });
	return field;
}

static void split_at(struct span line, char separator, struct fields *fields)
{
	fields->count = 0;
	for (unsigned int i = 0; line.start < line.end; i++) {
		struct span field = take_field(&line, separator);

		if (i < MAX_FIELDS)
			fields->at[i] = field;
		if (span_length(field))
			fields->count = i + 1;
	}
}

/* Most lines are only letters, digits and one kind of separator, which one pass can split. */
static bool split_simply(struct span line, struct fields *fields)
{
	const char *start = line.start;
	unsigned int count = 0;
	char separator = 0;

	for (const char *at = start; at < line.end; at++) {
		if (likely(*at >= '-' && *at != ';' && *at != '|'))
			continue;
		if (!separator && (*at == ' ' || *at == ','))
			separator = *at;
		if (*at != separator || at == start || count == MAX_FIELDS - 1)
			return false;
		fields->at[count++] = (struct span) { start, at };
		start = at + 1;
	}
	fields->at[count] = (struct span) { start, line.end };
	fields->count = count + 1;
	return start < line.end;
}

void split_fields(struct span line, struct fields *fields)
{
	char separator;

	if (split_simply(line, fields))
		return;
	separator = find_separator(&line);
	split_at(line, separator, fields);
}

static unsigned int count_tabs(struct span line)
{
	unsigned int count = 0;

	for (const char *at = line.start; at < line.end; at++)
		count += *at == '\t';
	return count;
}

struct separator split_names(struct span line, struct fields *fields)
{
	struct span names = trim(line);
	struct separator separator = { find_separator(&names) };
	unsigned int count = 0;
	bool after_in = false;

	if (separator.character == ' ' && count_tabs(names)) {
		separator = (struct separator) { '\t', count_tabs(line) };
		names.start = line.start;
	}
	split_at(names, separator.character, fields);
	if (!is_blank(separator.character) || fields->count > MAX_FIELDS)
		return separator;

	for (unsigned int i = 0; i < fields->count; i++) {
		struct span field = fields->at[i];
		bool is_in = separator.character == ' ' && is_one_of(field, "in");

		/* "size (KB)" and "size in KB" are one name. */
		if (count && (is_in || after_in || starts_with_one_of(field, "(|[")))
			fields->at[count - 1].end = field.end;
		else if (!i || span_length(field))
			fields->at[count++] = field;
		after_in = is_in;
	}
	/* Tabs in a row only line the names up. */
	if (count < fields->count)
		separator.tabs = 0;
	fields->count = count;
	return separator;
}

void split_row(struct span line, struct separator separator, unsigned int least, unsigned int most,
	       struct fields *fields)
{
	char character = separator.character;
	struct fields other;

	if (separator.tabs && count_tabs(line) == separator.tabs) {
		split_at(line, '\t', fields);
		return;
	}
	split_fields(trim(line), fields);
	if ((fields->count >= least && fields->count <= most) || !character)
		return;

	if (is_blank(character)) {
		/* A device may be written "8,0". */
		split_at(trim(line), ' ', &other);
		if (other.count == most && !memchr(line.start, '#', span_length(line)))
			*fields = other;
	} else if (memchr(line.start, character, span_length(line))) {
		/* A remark may have a semicolon or a '#' in it. */
		split_at(line, character, &other);
		if (other.count > fields->count || fields->count > most)
			*fields = other;
	}
}

bool starts_like_number(struct span field)
{
	while (field.start < field.end && strchr("+-.\"'", *field.start))
		field.start++;
	return field.start < field.end && is_digit(*field.start);
}

/* Only if every digit is spelt out: a spreadsheet rounds 320000004096 to 3.2E+11. */
static bool parse_exponent(struct span field, u64 *value)
{
	const char *mark = field.start + 1, *at = field.start + 2;
	struct error ignored;
	u64 exponent;

	while (mark < field.end && (*mark | 0x20) != 'e')
		mark++;
	if (field.end - mark < 3 || mark[1] != '+' ||
	    (mark > field.start + 1 && field.start[1] != '.') ||
	    parse_number((struct span) { mark + 2, field.end }, "", &exponent, &ignored))
		return false;

	for (*value = *field.start - '0'; exponent; exponent--, at++)
		if (at >= mark || !is_digit(*at) || __builtin_mul_overflow(*value, 10, value) ||
		    __builtin_add_overflow(*value, *at - '0', value))
			return false;
	return at >= mark || consists_of((struct span) { at, mark }, "0");
}

bool is_cell_number(struct span field, u64 *value)
{
	struct span rest = field;
	u64 sum = 0;

	for (; rest.start < rest.end && is_digit(*rest.start); rest.start++)
		if (__builtin_mul_overflow(sum, 10, &sum) ||
		    __builtin_add_overflow(sum, *rest.start - '0', &sum))
			return false;
	*value = sum;
	if (rest.start == field.start)
		return false;
	/* Not ".000", which may be thousands. */
	if (rest.start == rest.end || is_one_of(rest, ".0|.00"))
		return true;
	if (starts_with_one_of(field, "0x"))
		return parse_hex((struct span) { field.start + 2, field.end }, value);
	return parse_exponent(field, value);
}

int parse_cell(struct span field, const char *what, u64 *value, struct error *error)
{
	return is_cell_number(field, value) ? 0 : parse_number(field, what, value, error);
}

bool is_filler(struct span line)
{
	while (line.start < line.end && !is_digit(*line.start) && strchr(" \t,;\"", *line.start))
		line.start++;
	if (line.start == line.end)
		return true;
	/* A spreadsheet's error in the first cell must not make a comment of the row. */
	return *line.start == '#' &&
	       !starts_with_one_of(line, "#n/a|#value!|#ref!|#div/0!|#num!|#name?|#null!");
}
