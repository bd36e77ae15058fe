// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "config/spec.h"

int spec_check_name(const char *name, struct text *reason)
{
	if (!is_plain(name, MAX_NAME) || strchr(".-", *name))
		return refuse(reason,
			      "%s cannot be a name; use up to %d of a-z A-Z 0-9 _ . - and begin with neither . nor -",
			      quote(name).text, MAX_NAME);
	if (!strcmp(name, "control"))
		return refuse(reason, "\"control\" is device-mapper's own name; choose another");
	return 0;
}

int spec_parse_size(const char *word, __u64 *bytes, struct text *reason)
{
	if (size_parse_memory(word, bytes, reason))
		return -1;
	if (*bytes < MIN_CACHE_SIZE)
		return refuse(reason, "%s is too small; the smallest cache is %s%s",
			      quote(word).text, size_exact(MIN_CACHE_SIZE).text,
			      is_number(word) ? ", and a number without a unit is bytes" : "");
	return 0;
}
