// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdio.h>

#include "parse_size.h"
#include "units.h"

#define MAX_TIME_NS 1e12

static const char *const time_units[] = { "ns", "us", "ms", "s", NULL };

int parse_bytes(struct span text, const char *what, u64 *bytes, struct error *error)
{
	__u64 size = 0;
	int status = parse_size(text.start, span_length(text), &size);
	struct span digits = { text.start, text.start };

	if (status == -EINVAL)
		return fail(error, "the %s \"%s\" is not a number with an optional %s", what,
			    excerpt(text).text, "K, M, G or T, such as 512M or 1.5G");
	*bytes = size;
	if (!status)
		return 0;

	/* Blame the digits alone if they are too many whatever the unit. */
	while (digits.end < text.end && is_digit(*digits.end))
		digits.end++;
	return parse_number(digits, what, bytes, error) ?:
	       fail(error, "the %s \"%s\" is too large", what, excerpt(text).text);
}

int parse_time(const char *text, const char *what, double *ns, struct error *error)
{
	size_t digits = strspn(text, "0123456789.");
	struct span unit = trim(span_of(text + digits));
	char *end;

	if (is_one_of(unit, "\xc2\xb5s|\xce\xbcs"))
		unit = span_of("us");

	*ns = strtod(text, &end);
	for (int i = 0; time_units[i] && digits && end == text + digits; i++, *ns *= 1000) {
		if (!is_one_of(unit, time_units[i]))
			continue;
		return *ns > MAX_TIME_NS ? fail(error, "the %s is over 1000s", what) : 0;
	}
	return fail(error, "the %s \"%s\" is not a number followed by ns, us, ms or s", what,
		    excerpt(span_of(text)).text);
}

struct quantity format_bytes(u64 bytes)
{
	struct quantity result;
	char unit;
	double amount = size_in_unit(bytes, &unit);

	snprintf(result.text, sizeof(result.text), "%.4g%c", amount, unit);
	return result;
}

struct quantity format_unit(u64 bytes)
{
	const char *name = bytes == 1 ? "bytes" : bytes == 512 ? "512-byte sectors" :
			   bytes == BIT(10) ? "KiB" : bytes == BIT(20) ? "MiB" : NULL;
	struct quantity result;

	snprintf(result.text, sizeof(result.text), name ? "%s" : "%.16s blocks",
		 name ?: format_bytes(bytes).text);
	return result;
}

struct quantity format_time(double ns)
{
	struct quantity result;
	int unit = 0;

	for (; ns >= 1000 && time_units[unit + 1]; unit++)
		ns /= 1000;
	snprintf(result.text, sizeof(result.text), "%.2f %s", ns, time_units[unit]);
	return result;
}
