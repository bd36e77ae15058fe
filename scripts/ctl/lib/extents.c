// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/diagnostic.h"
#include "lib/extents.h"

void *array_grow(void *items, size_t count, size_t *allocated, size_t item_size)
{
	if (count < *allocated)
		return items;
	*allocated = count + count / 2 + 256;
	items = reallocarray(items, *allocated, item_size);
	need_memory(items);
	return items;
}

void extents_append(struct extents *extents, __u64 first, __u64 count)
{
	struct extent *last = extents->count ? &extents->item[extents->count - 1] : NULL;

	if (last && first >= last->first && first <= last->first + last->count) {
		__u64 end = last->first + last->count;
		__u64 more = first + count > end ? first + count - end : 0;

		last->count += more;
		extents->blocks += more;
	} else if (count) {
		extents->item = array_grow(extents->item, extents->count, &extents->allocated,
					   sizeof(*last));
		extents->item[extents->count++] = (struct extent) { first, count };
		extents->blocks += count;
	}
}

static int by_first(const void *left, const void *right)
{
	const struct extent *a = left, *b = right;

	return (a->first > b->first) - (a->first < b->first);
}

void extents_sort(struct extents *extents)
{
	size_t count = extents->count;

	if (!count)
		return;
	qsort(extents->item, count, sizeof(*extents->item), by_first);

	/* In place: appending never overtakes reading. */
	extents->count = 0;
	extents->blocks = 0;
	for (size_t i = 0; i < count; i++)
		extents_append(extents, extents->item[i].first, extents->item[i].count);
}
