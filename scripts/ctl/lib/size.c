// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../common/parse_size.h"
#include "lib/size.h"

static const char units[] = "BKMGT";

/* Digits, with a fraction or without. Returns what follows them, or NULL if there are none. */
static const char *read_decimal(const char *word, double *number)
{
	size_t length = strspn(word, "0123456789.");
	char *digits = strndup(word, length), *end;
	bool valid;

	need_memory(digits);
	*number = strtod(digits, &end);
	valid = length && !*end && end[-1] != '.';
	free(digits);
	return valid ? word + length : NULL;
}

int size_parse(const char *word, __u64 *bytes, struct text *reason)
{
	__u64 size;
	int status = parse_size(word, strlen(word), &size);

	if (status == -EINVAL)
		return refuse(reason,
			      "%s is not a size; write a number with K, M, G or T, such as 512M or 1.5G",
			      quote(word).text);
	if (status || size > MAX_SIZE)
		return refuse(reason, "%s is too large; the limit is %s", quote(word).text,
			      size_exact(MAX_SIZE).text);
	*bytes = size;
	return 0;
}

int size_parse_memory(const char *word, __u64 *bytes, struct text *reason)
{
	__u64 page = getpagesize();
	const char *rest;
	double percent;

	if (!has_suffix(word, "%"))
		return size_parse(word, bytes, reason);

	rest = read_decimal(word, &percent);
	if (!rest || rest[1] || percent > 100)
		return refuse(reason, "%s is not a share of RAM; write a number up to 100%%",
			      quote(word).text);
	*bytes = (__u64)(size_of_ram() * percent / 100) / page * page;
	return 0;
}

bool looks_like_size(const char *word)
{
	struct text unused;
	__u64 bytes;

	return !is_number(word) && !size_parse_memory(word, &bytes, &unused);
}

__u64 size_of_ram(void)
{
	return (__u64)sysconf(_SC_PHYS_PAGES) * getpagesize();
}

struct text size_rounded(__u64 bytes)
{
	char unit;
	struct text amount = formatted("%.1f", size_in_unit(bytes, &unit));

	return formatted("%.*s%c", (int)strlen(amount.text) - 2 * has_suffix(amount.text, ".0"),
			 amount.text, unit);
}

struct text size_exact(__u64 bytes)
{
	const char *unit = units;

	for (; bytes && !(bytes % 1024) && unit[1]; unit++)
		bytes /= 1024;
	return formatted("%llu%.*s", bytes, unit != units, unit);
}
