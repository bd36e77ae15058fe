// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <string.h>

#include "parse_size.h"

static const char units[] = "KMGT";

static bool is_word(const char *text, const char *end, const char *word)
{
	return (size_t)(end - text) == strlen(word) && !strncasecmp(text, word, end - text);
}

/* The power of two that the text after the number stands for, or -1. */
static int unit_shift(const char *text, const char *end)
{
	const char *unit;

	while (text < end && isblank((unsigned char)*text))
		text++;
	while (text < end && isblank((unsigned char)end[-1]))
		end--;
	if (text == end || is_word(text, end, "B"))
		return 0;

	unit = memchr(units, toupper((unsigned char)*text++), strlen(units));
	if (!unit || (text < end && !is_word(text, end, "iB") && !is_word(text, end, "B")))
		return -1;
	return 10 * (unit - units + 1);
}

static const char *skip_digits(const char *text, const char *end)
{
	while (text < end && isdigit((unsigned char)*text))
		text++;
	return text;
}

/* What the decimals from @first to @end come to in a unit of 2^@shift, rounded down. */
static __u64 fraction_bytes(const char *first, const char *end, int shift)
{
	__u64 bytes = 0;

	while (end > first)
		bytes = (bytes + ((__u64)(*--end - '0') << shift)) / 10;
	return bytes;
}

int parse_size(const char *text, size_t length, __u64 *bytes)
{
	const char *end = text + length, *point = skip_digits(text, end);
	bool has_point = point < end && *point == '.', overflow = false;
	const char *decimals = point + has_point, *unit = skip_digits(decimals, end);
	int shift = unit_shift(unit, end);
	__u64 number = 0;

	if (shift < 0 || (has_point ? unit == decimals || !shift : point == text))
		return -EINVAL;

	for (; text < point; text++) {
		overflow |= __builtin_mul_overflow(number, 10, &number);
		overflow |= __builtin_add_overflow(number, *text - '0', &number);
	}
	if (overflow || number > ULLONG_MAX >> shift)
		return -ERANGE;
	*bytes = (number << shift) + fraction_bytes(decimals, unit, shift);
	return 0;
}

double size_in_unit(__u64 bytes, char *unit)
{
	double amount = bytes;

	*unit = 'B';
	for (const char *next = units; amount >= 1024 && *next; amount /= 1024)
		*unit = *next++;
	return amount;
}
