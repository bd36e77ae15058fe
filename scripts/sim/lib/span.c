// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <wchar.h>
#include <wctype.h>

#include "escape.h"
#include "span.h"

struct span take_word(struct span *rest)
{
	const char *start;

	*rest = trim(*rest);
	start = rest->start;
	while (rest->start < rest->end && !is_blank(*rest->start))
		rest->start++;
	return (struct span) { start, rest->start };
}

struct span take_last_word(struct span *rest)
{
	const char *end;

	*rest = trim(*rest);
	end = rest->end;
	while (rest->start < rest->end && !is_blank(rest->end[-1]))
		rest->end--;
	return (struct span) { rest->end, end };
}

static bool match(struct span span, const char *choices, bool whole)
{
	while (*choices) {
		const char *at = span.start;

		while (at < span.end && *choices && *choices != '|' &&
		       tolower((u8)*at) == *choices) {
			at++;
			choices++;
		}
		if ((!*choices || *choices == '|') && (!whole || at == span.end))
			return true;
		while (*choices && *choices++ != '|')
			;
	}
	return false;
}

bool is_one_of(struct span span, const char *choices)
{
	return match(span, choices, true);
}

bool starts_with_one_of(struct span span, const char *choices)
{
	return match(span, choices, false);
}

bool consists_of(struct span span, const char *set)
{
	for (const char *at = span.start; at < span.end; at++)
		if (!strchr(set, *at))
			return false;
	return span.start < span.end;
}

int parse_number(struct span span, const char *what, u64 *value, struct error *error)
{
	u64 sum = 0;

	if (span.start == span.end)
		return fail(error, "the %s is missing", what);

	for (const char *at = span.start; at < span.end; at++) {
		if (!is_digit(*at))
			return fail(error, "the %s \"%s\" is not a whole number in plain digits",
				    what, excerpt(span).text);
		if (__builtin_mul_overflow(sum, 10, &sum) ||
		    __builtin_add_overflow(sum, *at - '0', &sum))
			return fail(error, "the %s \"%s\" is too large", what, excerpt(span).text);
	}
	*value = sum;
	return 0;
}

bool parse_hex(struct span span, u64 *value)
{
	*value = 0;
	for (const char *at = span.start; at < span.end; at++) {
		if (!isxdigit((u8)*at) || *value >> 60)
			return false;
		*value = *value << 4 | (is_digit(*at) ? *at - '0' : (*at | 0x20) - 'a' + 10);
	}
	return span.start < span.end;
}

/* Returns 0 at the end. */
static int take_letter(struct span *rest)
{
	while (rest->start < rest->end) {
		u8 c = *rest->start++;

		if (!isascii(c) || isalnum(c))
			return tolower(c);
	}
	return 0;
}

bool same_letters(struct span a, struct span b)
{
	int c;

	do {
		c = take_letter(&a);
		if (c != take_letter(&b))
			return false;
	} while (c);
	return true;
}

/* Bytes beyond ASCII are spelled out too, since many look like a blank or like nothing. */
struct excerpt excerpt(struct span span)
{
	struct excerpt result = {};
	size_t taken = escape_bytes(result.text, sizeof(result.text) - strlen("..."), span.start,
				    span_length(span));

	if (taken < span_length(span))
		strcat(result.text, "...");
	return result;
}

char *replace_unprintable(const char *string)
{
	char *copy = strdup(string);

	for (char *at = copy; at && *at;) {
		wchar_t c;
		int length = mbtowc(&c, at, strnlen(at, MB_LEN_MAX));

		if (length > 0 && iswprint(c))
			at += length;
		else
			*at++ = '?';
	}
	return copy;
}
