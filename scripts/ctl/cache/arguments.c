// SPDX-License-Identifier: GPL-2.0
/* The size and settings that create and attach are given. */
#include <string.h>

#include "cache/review.h"

int spec_from_command_line(struct cache_spec *spec, char **setting_words)
{
	struct settings given = {};
	const char *size = NULL;
	struct text reason;

	if ((options.size && settings_add(&given, "cache_size", options.size, &reason)) ||
	    settings_add_words(&given, setting_words, &reason))
		return misuse("%s", reason.text);

	for (unsigned int i = 0; i < given.count; i++) {
		if (!strcmp(given.item[i].key, "cache_size"))
			size = given.item[i].value;
		else
			spec->settings.item[spec->settings.count++] = given.item[i];
	}
	if (!size)
		return misuse("the size is missing; add --size, such as --size 2G or --size 25%%");
	if (spec_parse_size(size, &spec->size, &reason))
		return misuse("%s", reason.text);
	spec->read_only = options.read_only;
	return review_new_cache(spec);
}
