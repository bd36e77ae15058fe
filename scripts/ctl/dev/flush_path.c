// SPDX-License-Identifier: GPL-2.0
/* Whether flushes get through the devices stacked on a cache. */
#include "dev/blockdev.h"
#include "dev/sysfs.h"

/* A mapped device learns whether flushes are wanted below it only as its table is loaded. */
int check_flushes_arrive(const struct blockdev *dev)
{
	struct folder holders = sysfs_list(dev->node, "holders");
	struct blockdev holder;
	int result = 0;

	for (int i = 0; !result && i < holders.count; i++) {
		if (!blockdev_by_node(&holder, holders.entry[i]->d_name))
			continue;
		if (blockdev_has_write_cache(&holder))
			result = check_flushes_arrive(&holder);
		else
			result = fail_on(&holder,
					 "passes no flushes down, so writeback under it would lose synced data; use another mode until it has been closed and opened again over the cache");
	}
	folder_free(&holders);
	return result;
}
