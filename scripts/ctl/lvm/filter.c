// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "lib/extents.h"
#include "lvm/filter.h"
#include "lvm/lvm.h"

static void insert(struct strings *strings, size_t place, const char *text)
{
	strings->item = array_grow(strings->item, strings->count, &strings->allocated,
				   sizeof(*strings->item));
	memmove(strings->item + place + 1, strings->item + place,
		(strings->count++ - place) * sizeof(*strings->item));
	strings->item[place] = strdup(text);
	need_memory(strings->item[place]);
}

void strings_append(struct strings *strings, const char *text)
{
	insert(strings, strings->count, text);
}

void strings_prepend(struct strings *strings, const char *text)
{
	insert(strings, 0, text);
}

void strings_free(struct strings *strings)
{
	while (strings->count)
		free(strings->item[--strings->count]);
	free(strings->item);
}

struct strings filter_load(const char *setting)
{
	const struct dm_config_node *node = dm_config_find_node(lvm_config(), "devices");
	struct strings filter = {};

	node = node ? dm_config_find_node(node->child, setting) : NULL;
	if (!node)
		return filter;
	for (const struct dm_config_value *value = node->v; value; value = value->next)
		if (value->type == DM_CFG_STRING && strlen(value->v.str) >= strlen("a||"))
			strings_append(&filter, value->v.str);
	return filter;
}

/* A pattern is a or r, and an expression between delimiters. This is LVM's own matcher. */
static bool matches(const char *pattern, const char *name)
{
	const char *expression = strndupa(pattern + 2, strlen(pattern) - strlen("a||"));
	struct dm_pool *pool = dm_pool_create("filter", 1024);
	struct dm_regex *regex = pool ? dm_regex_create(pool, &expression, 1) : NULL;
	bool matched = regex && dm_regex_match(regex, name) >= 0;

	if (pool)
		dm_pool_destroy(pool);
	return matched;
}

char filter_verdict(const struct strings *filter, const char *name)
{
	for (size_t i = 0; i < filter->count; i++)
		if (matches(filter->item[i], name))
			return *filter->item[i];
	return 0;
}

bool filter_passes(const struct strings *filter, const struct strings *names)
{
	bool rejected = false;

	for (size_t i = 0; i < names->count; i++) {
		char verdict = filter_verdict(filter, names->item[i]);

		if (verdict == 'a')
			return true;
		rejected |= verdict == 'r';
	}
	return !rejected;
}

void filter_decide(struct strings *filter, char verdict, const char *name)
{
	char pattern[2 * strlen(name) + sizeof("a|^$|")];
	char *end = pattern + sprintf(pattern, "%c|^", verdict);

	for (; *name; name++)
		end += sprintf(end, "%s%c", strchr("\\^$|()[]*+?", *name) ? "\\" : "", *name);
	sprintf(end, "$|");
	strings_prepend(filter, pattern);
}

void filter_print(const struct strings *filter, const char *setting)
{
	fprintf(stderr, "    %s = [", setting);
	for (size_t i = 0; i < filter->count; i++) {
		char escaped[2 * strlen(filter->item[i]) + 1];

		fprintf(stderr, "%s \"%s\"", i ? "," : "",
			dm_escape_double_quotes(escaped, filter->item[i]));
	}
	fputs(" ]\n", stderr);
}
