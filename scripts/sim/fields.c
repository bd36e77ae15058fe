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
	}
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
	*rest = trim(*rest);

	field = trim(field);
	if (span_length(field) >= 2 && *field.start == '"' && field.end[-1] == '"')
		return trim((struct span) { field.start + 1, field.end - 1 });
	return field;
}

void split_fields(struct span line, struct fields *fields)
{
	char separator = find_separator(&line);

	fields->count = 0;
	for (unsigned int i = 0; line.start < line.end; i++) {
		struct span field = take_field(&line, separator);

		if (i < MAX_FIELDS)
			fields->at[i] = field;
		if (span_length(field))
			fields->count = i + 1;
	}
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
