/* SPDX-License-Identifier: GPL-2.0 */
/* Runs of blocks. A block is a page, counted from the start of the cached device. */
#ifndef CTL_EXTENTS_H
#define CTL_EXTENTS_H

#include <linux/types.h>
#include <stddef.h>

struct extent {
	__u64 first, count;
};

/* Begin with a zeroed one, and free @item. */
struct extents {
	struct extent *item;
	size_t count, allocated;
	__u64 blocks;
};

/* Return the array @items with room for one more than @count, or exit. */
void *array_grow(void *items, size_t count, size_t *allocated, size_t item_size);

/* Joins the last extent, if it overlaps its end or goes on from there. */
void extents_append(struct extents *extents, __u64 first, __u64 count);

/* Afterwards they ascend, and no two touch. */
void extents_sort(struct extents *extents);

#endif
