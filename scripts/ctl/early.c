// SPDX-License-Identifier: GPL-2.0
/* Which devices the initramfs needs: those under /, /usr and swap, which it may resume from. */
#include <string.h>

#include "boot.h"
#include "cache.h"
#include "lvm.h"

static bool is_system(const struct blockdev *dev)
{
	return is_mounted_on(dev, "/") || is_mounted_on(dev, "/usr") || is_swap(dev);
}

/* @group is how the UUIDs of its volumes begin. */
static bool group_carries_system(const char *group)
{
	struct folder devices = sysfs_list_devices();
	struct blockdev volume;
	bool found = false;

	for (int i = 0; !found && i < devices.count; i++)
		found = blockdev_by_node(&volume, devices.entry[i]->d_name) &&
			blockdev_has_dm_uuid(&volume, group) && is_at_or_below(&volume, is_system);
	folder_free(&devices);
	return found;
}

/* The initramfs activates only complete groups. If LVM does not tell the group, assume it. */
static bool completes_system_group(const struct blockdev *dev)
{
	return !is_cache(dev) && !strcmp(blockdev_probe(dev, "TYPE").text, "LVM2_member") &&
	       group_carries_system(lvm_group_on(dev).text);
}

bool is_needed_early(const struct blockdev *dev)
{
	return is_at_or_below(dev, is_system) ||
	       (group_carries_system("LVM-") && is_at_or_below(dev, completes_system_group));
}
