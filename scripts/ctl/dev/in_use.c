// SPDX-License-Identifier: GPL-2.0
/* Who uses a device. */
#include <glob.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "dev/partitions.h"
#include "dev/sysfs.h"
#include "lib/mounts.h"

/* A btrfs over several devices is listed as mounted from just one of them. */
static bool in_same_btrfs(const struct blockdev *a, const struct blockdev *b)
{
	struct text path = formatted("/sys/fs/btrfs/*/devices/%s", a->node);
	glob_t found;
	bool same;

	if (glob(path.text, 0, NULL, &found))
		return false;
	path = formatted("%s/%s", dirname(found.gl_pathv[0]), b->node);
	same = !access(path.text, F_OK);
	globfree(&found);
	return same;
}

static bool is_source(const struct blockdev *dev, const struct mntent *line)
{
	struct blockdev listed;

	return after_prefix(line->mnt_fsname, "/dev/") &&
	       blockdev_by_path(&listed, line->mnt_fsname) &&
	       (listed.number == dev->number ||
		(!strcmp(line->mnt_type, "btrfs") && in_same_btrfs(&listed, dev)));
}

/* Look for @dev in a file laid out like fstab. @place is the second field: empty for any. */
static bool is_listed(const struct blockdev *dev, const char *file, struct text *place)
{
	struct mntent *line;
	bool found = false;

	for_each_mount(line, file) {
		if (!found && (!*place->text || !strcmp(place->text, line->mnt_dir)) &&
		    is_source(dev, line)) {
			found = true;
			*place = printable(line->mnt_dir);
		}
	}
	return found;
}

bool is_mounted_on(const struct blockdev *dev, const char *place)
{
	struct text wanted = printable(place);

	return is_listed(dev, "/proc/self/mounts", &wanted);
}

bool is_swap(const struct blockdev *dev)
{
	struct text type = {};

	return is_listed(dev, "/proc/swaps", &type);
}

static bool find_direct_use(const struct blockdev *dev, struct text *use)
{
	const char *or_attach = *dev->dm_name && !is_cache(dev) ?
				", or use \"ramcachectl attach\"" : "";
	struct text place = {};
	struct blockdev holder;

	if (is_listed(dev, "/proc/self/mounts", &place))
		*use = formatted("%s is mounted on %s; unmount it first%s", dev->shown,
				 place.text, or_attach);
	else if (is_swap(dev))
		*use = formatted("%s is in use as swap; run swapoff first", dev->shown);
	else if (!blockdev_first_holder(dev, &holder) &&
		 !(is_cache(dev) && partitions_find(dev, &holder)))
		return false;
	else if (is_cache(&holder))
		*use = formatted("%s has a holder, the cache %s; use that, or remove it first",
				 dev->shown, holder.shown);
	else
		*use = formatted("%s has a holder, %s; deactivate that first%s", dev->shown,
				 holder.shown, or_attach);
	return true;
}

bool find_use(const struct blockdev *dev, struct text *explanation)
{
	struct blockdev_list partitions = partitions_of(dev);
	bool used = find_direct_use(dev, explanation);

	for (int i = 0; !used && i < partitions.count; i++)
		used = find_direct_use(&partitions.item[i], explanation);
	free(partitions.item);
	return used;
}

static bool any_at_or_below(struct blockdev_list list, bool (*test)(const struct blockdev *dev))
{
	int i = 0;

	while (i < list.count && !is_at_or_below(&list.item[i], test))
		i++;
	free(list.item);
	return i < list.count;
}

bool is_at_or_below(const struct blockdev *dev, bool (*test)(const struct blockdev *dev))
{
	return test(dev) || any_at_or_below(blockdev_neighbours(dev, "holders"), test) ||
	       any_at_or_below(partitions_of(dev), test);
}
