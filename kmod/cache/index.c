// SPDX-License-Identifier: GPL-2.0
/* Making hash tables. */
#include <linux/slab.h>

#include "index.h"

/* May block.  Free the table with kvfree(). */
struct rc_table *rc_table_create(u32 size)
{
	struct rc_table *table;

	table = kvzalloc(struct_size(table, buckets, size), GFP_KERNEL | __GFP_NOWARN);
	if (table)
		table->size = size;
	return table;
}
