/* SPDX-License-Identifier: GPL-2.0 */
/* Pieces of a line, looked at in place. */
#ifndef SIM_SPAN_H
#define SIM_SPAN_H

#include "error.h"

struct span {
	const char *start, *end;
};

/* Safe to print.  A struct, so that excerpt(span).text can be an argument. */
struct excerpt {
	char text[64];
};

static inline bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static inline bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static inline bool is_letter(char c)
{
	return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static inline size_t span_length(struct span span)
{
	return span.end - span.start;
}

static inline struct span span_of(const char *string)
{
	return (struct span) { string, string + strlen(string) };
}

static inline struct span trim(struct span span)
{
	while (span.start < span.end && is_blank(*span.start))
		span.start++;
	while (span.start < span.end && is_blank(span.end[-1]))
		span.end--;
	return span;
}

/* These cut a word off @rest, and return an empty one if none is left. */
struct span take_word(struct span *rest);
struct span take_last_word(struct span *rest);

/* These ignore letter case.  @choices is like "add|open|close". */
bool is_one_of(struct span span, const char *choices);
bool starts_with_one_of(struct span span, const char *choices);

/* Whether @span is not empty and has only characters from @set. */
bool consists_of(struct span span, const char *set);

/* Decimal digits only.  @what names the value in the message. */
int parse_number(struct span span, const char *what, u64 *value, struct error *error);

/* Hexadecimal digits only. */
bool parse_hex(struct span span, u64 *value);

/* Whether @a and @b differ in no more than letter case, blanks and punctuation. */
bool same_letters(struct span a, struct span b);

static inline u64 decode_integer(const char *bytes, size_t size, bool big_endian)
{
	u64 value = 0;

	for (size_t i = 0; i < size; i++)
		value = value << 8 | (u8)bytes[big_endian ? i : size - 1 - i];
	return value;
}

struct excerpt excerpt(struct span span);

/* A copy for the caller to free, with '?' for all that the locale cannot print.  May be NULL. */
char *replace_unprintable(const char *string);

#endif
