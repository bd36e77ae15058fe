// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cache/cache.h"
#include "cache/contents.h"
#include "dev/mapper.h"
#include "lib/extents.h"

int contents_check_support(const struct blockdev *cache, const char *what)
{
	int error = mapper_message(cache, "list_blocks 0");

	if (error == -EINVAL)
		return fail_old_module(what);
	return error ? fail("%s: %s", cache->shown, mapper_reason()) : 0;
}

/* Leaves in @cursor where to go on, or nothing at the end. */
static bool take_answer(struct contents *contents, char *answer, struct text *cursor)
{
	const char *line = strsep(&answer, "\n"), *next = after_prefix(line, "next ");
	__u64 number, heat;

	if (!next && strcmp(line, "end"))
		return false;
	copy_text(cursor->text, sizeof(cursor->text), next ?: "");

	while ((line = strsep(&answer, "\n")) && *line) {
		if (!read_pair(line, &number, &heat))
			return false;
		contents->item = array_grow(contents->item, contents->count, &contents->allocated,
					    sizeof(*contents->item));
		contents->item[contents->count++] = (struct cached_block) { number, heat };
	}
	return true;
}

static int fetch_part(struct contents *contents, const struct blockdev *cache, struct text *cursor)
{
	char message[sizeof(*cursor) + 16], *answer;
	bool understood;

	sprintf(message, "list_blocks %s", cursor->text);
	if (mapper_ask(cache, message, &answer))
		return fail("cannot list the blocks of %s: %s", cache->shown, mapper_reason());
	understood = take_answer(contents, answer, cursor);
	free(answer);
	return understood ? 0 : fail_on(cache, "lists its blocks in a form that is not known");
}

static int by_number(const void *left, const void *right)
{
	const struct cached_block *a = left, *b = right;

	return (a->number > b->number) - (a->number < b->number);
}

static int by_heat(const void *left, const void *right)
{
	const struct cached_block *a = left, *b = right;

	return b->heat - a->heat ?: by_number(a, b);
}

static void sort(struct contents *contents, int (*order)(const void *, const void *))
{
	if (contents->count)
		qsort(contents->item, contents->count, sizeof(*contents->item), order);
}

int contents_fetch(struct contents *contents, const struct blockdev *cache)
{
	struct text cursor = { "0" };
	size_t kept = 0;

	*contents = (struct contents) {};
	while (*cursor.text) {
		if (fetch_part(contents, cache, &cursor)) {
			free(contents->item);
			return -1;
		}
	}

	sort(contents, by_number);
	for (size_t i = 0; i < contents->count; i++)
		if (!kept || contents->item[i].number != contents->item[kept - 1].number)
			contents->item[kept++] = contents->item[i];
	contents->count = kept;
	return 0;
}

void contents_sort_hottest_first(struct contents *contents)
{
	sort(contents, by_heat);
}
