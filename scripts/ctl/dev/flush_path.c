// SPDX-License-Identifier: GPL-2.0
/* Whether flushes get through the devices stacked on a cache. */
#include <stdlib.h>

#include "dev/blockdev.h"

/* A mapped device learns whether flushes are wanted below it only as its table is loaded. */
int check_flushes_arrive(const struct blockdev *dev)
{
	struct blockdev_list holders = blockdev_neighbours(dev, "holders");
	int result = 0;

	for (int i = 0; !result && i < holders.count; i++) {
		if (blockdev_has_write_cache(&holders.item[i]))
			result = check_flushes_arrive(&holders.item[i]);
		else
			result = fail_on(&holders.item[i],
					 "passes no flushes down, so writeback under it would lose synced data; use another mode until it has been closed and opened again over the cache");
	}
	free(holders.item);
	return result;
}
