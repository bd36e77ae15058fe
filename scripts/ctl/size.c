// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "size.h"

static const char units[] = "BKMGT";

/* The power of two that @suffix stands for, or -1. GB is refused as ambiguous. */
static int unit_shift(const char *suffix)
{
	const char *unit = strchr(units + 1, toupper((unsigned char)*suffix));

	if (!*suffix)
		return 0;
	if (!unit || (suffix[1] && strcasecmp(suffix + 1, "iB")))
		return -1;
	return 10 * (unit - units);
}

int size_parse(const char *word, __u64 *bytes, struct text *reason)
{
	char *suffix;
	__u64 number = strtoull(word, &suffix, 10);
	int shift = unit_shift(suffix);

	if (!isdigit((unsigned char)*word) || shift < 0)
		return refuse(reason, "%s is not a size; write a whole number with K, M, G or T",
			      quote(word).text);
	if (number > MAX_SIZE >> shift)
		return refuse(reason, "%s is too large; the limit is %s", quote(word).text,
			      size_exact(MAX_SIZE).text);
	*bytes = number << shift;
	return 0;
}

int size_parse_memory(const char *word, __u64 *bytes, struct text *reason)
{
	__u64 percent, page = getpagesize();
	char *suffix;

	if (!has_suffix(word, "%"))
		return size_parse(word, bytes, reason);

	percent = strtoull(word, &suffix, 10);
	if (!isdigit((unsigned char)*word) || suffix[1] || percent > 100)
		return refuse(reason, "%s is not a share of RAM; write a whole number up to 100%%",
			      quote(word).text);
	*bytes = size_of_ram() * percent / 100 / page * page;
	return 0;
}

__u64 size_of_ram(void)
{
	return (__u64)sysconf(_SC_PHYS_PAGES) * getpagesize();
}

struct text size_rounded(__u64 bytes)
{
	const char *unit = units;
	double amount = bytes;
	struct text out;
	int length;

	for (; amount >= 1024 && unit[1]; unit++)
		amount /= 1024;
	length = sprintf(out.text, "%.1f", amount);
	if (out.text[length - 1] == '0')
		length -= 2;
	sprintf(out.text + length, "%c", *unit);
	return out;
}

struct text size_exact(__u64 bytes)
{
	const char *unit = units;
	struct text out;

	for (; bytes && !(bytes % 1024) && unit[1]; unit++)
		bytes /= 1024;
	sprintf(out.text, "%llu%.*s", bytes, unit != units, unit);
	return out;
}
