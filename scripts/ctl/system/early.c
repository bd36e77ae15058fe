// SPDX-License-Identifier: GPL-2.0
/* Which devices the initramfs needs: those under /, /usr and swap, which it may resume from. */
#include <string.h>

#include "dev/sysfs.h"
#include "lvm/lvm.h"
#include "system/system.h"

static bool is_system(const struct blockdev *dev)
{
	return is_mounted_on(dev, "/") || is_mounted_on(dev, "/usr") || is_swap(dev);
}

static bool is_root(const struct blockdev *dev)
{
	return is_mounted_on(dev, "/");
}

/* @group is how the UUIDs of its volumes begin. */
static bool group_carries(const char *group, bool (*test)(const struct blockdev *dev))
{
	struct folder devices = sysfs_list_devices();
	struct blockdev volume;
	bool found = false;

	for (int i = 0; !found && i < devices.count; i++)
		found = blockdev_by_node(&volume, devices.entry[i]->d_name) &&
			blockdev_has_dm_uuid(&volume, group) && is_at_or_below(&volume, test);
	folder_free(&devices);
	return found;
}

/* If LVM does not tell the group, assume it. */
static bool is_in_group_of(const struct blockdev *dev, bool (*test)(const struct blockdev *dev))
{
	return group_carries("LVM-", test) && !is_cache(dev) &&
	       !strcmp(blockdev_probe(dev, "TYPE").text, "LVM2_member") &&
	       group_carries(lvm_group_on(dev).text, test);
}

static bool is_in_system_group(const struct blockdev *dev)
{
	return is_in_group_of(dev, is_system);
}

static bool is_in_root_group(const struct blockdev *dev)
{
	return is_in_group_of(dev, is_root);
}

/* The initramfs activates only complete groups. */
bool is_needed_early(const struct blockdev *dev)
{
	return is_at_or_below(dev, is_system) || is_at_or_below(dev, is_in_system_group);
}

bool is_under_root(const struct blockdev *dev)
{
	return is_at_or_below(dev, is_root);
}

bool is_under_root_group(const struct blockdev *dev)
{
	return is_under_root(dev) || is_at_or_below(dev, is_in_root_group);
}
