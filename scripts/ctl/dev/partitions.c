// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <linux/blkpg.h>
#include <linux/fs.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "dev/mapper.h"
#include "dev/partitions.h"
#include "dev/sysfs.h"

#define BUSY_TRIES	25
#define BUSY_PAUSE_US	200000

struct blockdev_list partitions_of(const struct blockdev *disk)
{
	struct folder files = sysfs_list(disk->node, ".");
	struct blockdev_list holders = blockdev_neighbours(disk, "holders"), found = {};
	struct blockdev partition;

	for (int i = 0; i < files.count; i++)
		if (after_prefix(files.entry[i]->d_name, disk->node) &&
		    blockdev_by_node(&partition, files.entry[i]->d_name))
			blockdev_list_add(&found, &partition);
	for (int i = 0; i < holders.count; i++)
		if (blockdev_is_mapped_partition(&holders.item[i]))
			blockdev_list_add(&found, &holders.item[i]);
	free(holders.item);
	folder_free(&files);
	return found;
}

bool partitions_find(const struct blockdev *disk, struct blockdev *largest)
{
	struct blockdev_list all = partitions_of(disk);

	for (int i = 0; i < all.count; i++)
		if (!i ||
		    sysfs_number(all.item[i].node, "size") > sysfs_number(largest->node, "size"))
			*largest = all.item[i];
	free(all.item);
	return all.count;
}

/* udev may have a partition open for a moment. */
static int ioctl_when_idle(int fd, unsigned long request, void *argument)
{
	for (int tries = 1; ioctl(fd, request, argument); tries++) {
		if (errno != EBUSY || tries == BUSY_TRIES)
			return -1;
		usleep(BUSY_PAUSE_US);
	}
	return 0;
}

static int delete_partition(const struct blockdev *disk, const struct blockdev *partition)
{
	struct blkpg_partition which = { .pno = sysfs_number(partition->node, "partition") };
	struct blkpg_ioctl_arg request = {
		.op = BLKPG_DEL_PARTITION, .datalen = sizeof(which), .data = &which
	};
	int fd = blockdev_open(disk, O_RDONLY), result = 0;

	if (fd < 0 || ioctl_when_idle(fd, BLKPG, &request))
		result = fail("cannot withdraw the partition %s: %s", partition->shown,
			      strerror(errno));
	if (fd >= 0)
		close(fd);
	return result;
}

static int remove_partition(const struct blockdev *disk, const struct blockdev *partition)
{
	struct blockdev still;

	if (!*partition->dm_name)
		return delete_partition(disk, partition);
	/* udev removes one that is mapped while the origin has a cache. */
	if (mapper_remove(partition) && blockdev_by_dm_name(&still, partition->dm_name))
		return fail("cannot withdraw the partition %s: %s", partition->shown,
			    mapper_reason());
	return 0;
}

static void advise_restoring(const struct blockdev *disk)
{
	alert("\"%s -a %s\" makes its partitions available", *disk->dm_name ? "kpartx" : "partx",
	      disk->shown);
}

int partitions_withdraw(const struct blockdev *disk)
{
	struct blockdev_list all = partitions_of(disk);
	int done = 0;

	while (done < all.count && !remove_partition(disk, &all.item[done]))
		done++;
	if (done && done == all.count)
		alert("%s has its partitions withdrawn while it is cached; %s", disk->shown,
		      "\"kpartx -a\" on the cache offers them there");
	else if (done)
		advise_restoring(disk);
	free(all.item);
	return done == all.count ? 0 : -1;
}

void partitions_restore(const struct blockdev *disk)
{
	struct blockdev partition;
	int fd;

	if (blockdev_has_dm_uuid(disk, "mpath-") || sysfs_has(disk->node, "partition") ||
	    blockdev_first_holder(disk, &partition) || partitions_find(disk, &partition) ||
	    !*blockdev_probe(disk, "PTTYPE").text)
		return;
	fd = *disk->dm_name ? -1 : blockdev_open(disk, O_RDONLY);
	if (fd < 0 || ioctl_when_idle(fd, BLKRRPART, NULL))
		advise_restoring(disk);
	if (fd >= 0)
		close(fd);
}
