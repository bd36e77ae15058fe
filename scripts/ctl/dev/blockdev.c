// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "dev/blockdev.h"
#include "dev/sysfs.h"

struct text blockdev_path(const struct blockdev *dev)
{
	struct text path = formatted("/dev/%s", dev->node);
	char *mark;

	/* sysfs has ! for the slashes of names such as etherd/e1.0. */
	while ((mark = strchr(path.text, '!')))
		*mark = '/';
	return path;
}

void blockdev_set_dm_name(struct blockdev *dev, const char *name)
{
	copy_text(dev->dm_name, sizeof(dev->dm_name), name);
	snprintf(dev->shown, sizeof(dev->shown), "/dev/mapper/%.300s", printable(name).text);
}

bool blockdev_by_node(struct blockdev *dev, const char *node)
{
	struct text name = sysfs_read(node, "dm/name");
	unsigned int major, minor;

	if (sscanf(sysfs_read(node, "dev").text, "%u:%u", &major, &minor) != 2)
		return false;

	*dev = (struct blockdev) { .number = makedev(major, minor) };
	copy_text(dev->node, sizeof(dev->node), node);
	if (*name.text)
		blockdev_set_dm_name(dev, name.text);
	else
		copy_text(dev->shown, sizeof(dev->shown), blockdev_path(dev).text);
	return true;
}

bool blockdev_by_path(struct blockdev *dev, const char *path)
{
	char link[64], *folder;
	struct stat status;
	bool found;

	if (stat(path, &status) || !S_ISBLK(status.st_mode))
		return false;
	sprintf(link, "/sys/dev/block/%u:%u", major(status.st_rdev), minor(status.st_rdev));
	folder = realpath(link, NULL);
	found = folder && blockdev_by_node(dev, basename(folder));
	free(folder);
	return found;
}

bool blockdev_by_dm_name(struct blockdev *dev, const char *name)
{
	struct folder devices = sysfs_list_devices();
	bool found = false;

	for (int i = 0; *name && !found && i < devices.count; i++) {
		const char *node = devices.entry[i]->d_name;

		found = after_prefix(node, "dm-") && blockdev_by_node(dev, node) &&
			!strcmp(dev->dm_name, name);
	}
	folder_free(&devices);
	return found;
}

struct text blockdev_dm_id(const struct blockdev *dev)
{
	struct text uuid = sysfs_read(dev->node, "dm/uuid");

	return printable(*uuid.text ? uuid.text : sysfs_read(dev->node, "dm/name").text);
}

bool blockdev_by_dm_id(struct blockdev *dev, const char *id)
{
	struct folder devices = sysfs_list_devices();
	struct blockdev next;
	bool found = false;

	for (int i = 0; *id && !found && i < devices.count; i++)
		found = blockdev_by_node(&next, devices.entry[i]->d_name) &&
			!strcmp(blockdev_dm_id(&next).text, id);
	folder_free(&devices);
	if (found)
		*dev = next;
	return found;
}

struct blockdev_list blockdev_neighbours(const struct blockdev *dev, const char *side)
{
	struct folder folder = sysfs_list(dev->node, side);
	struct blockdev_list found = {};
	struct blockdev next;

	for (int i = 0; i < folder.count; i++)
		if (blockdev_by_node(&next, folder.entry[i]->d_name))
			blockdev_list_add(&found, &next);
	folder_free(&folder);
	return found;
}

bool blockdev_is_mapped_partition(const struct blockdev *dev)
{
	char dash;

	/* kpartx and parted begin its UUID with "part", its number and a dash. */
	return sscanf(sysfs_read(dev->node, "dm/uuid").text, "part%*u%c", &dash) == 1 &&
	       dash == '-';
}

bool blockdev_first_holder(const struct blockdev *dev, struct blockdev *holder)
{
	struct blockdev_list all = blockdev_neighbours(dev, "holders");
	int i = 0;

	while (i < all.count && blockdev_is_mapped_partition(&all.item[i]))
		i++;
	if (i < all.count)
		*holder = all.item[i];
	free(all.item);
	return i < all.count;
}

bool blockdev_first_lower(const struct blockdev *dev, struct blockdev *lower)
{
	struct folder folder = sysfs_list(dev->node, "slaves");
	bool found = folder.count && blockdev_by_node(lower, folder.entry[0]->d_name);

	folder_free(&folder);
	return found;
}

bool blockdev_has_write_cache(const struct blockdev *dev)
{
	return strcmp(sysfs_read(dev->node, "queue/write_cache").text, "write through");
}

bool blockdev_has_dm_uuid(const struct blockdev *dev, const char *prefix)
{
	return after_prefix(sysfs_read(dev->node, "dm/uuid").text, prefix);
}

int blockdev_open(const struct blockdev *dev, int flags)
{
	return open(blockdev_path(dev).text, flags | O_CLOEXEC);
}

void blockdev_list_add(struct blockdev_list *list, const struct blockdev *dev)
{
	list->item = reallocarray(list->item, list->count + 1, sizeof(*dev));
	need_memory(list->item);
	list->item[list->count++] = *dev;
}

bool blockdev_list_has(const struct blockdev_list *list, const struct blockdev *dev)
{
	for (int i = 0; i < list->count; i++)
		if (list->item[i].number == dev->number)
			return true;
	return false;
}

bool is_cache(const struct blockdev *dev)
{
	return sysfs_has(dev->node, "ramcache");
}

bool cache_is_attached(const struct blockdev *cache)
{
	struct blockdev lower;

	return blockdev_first_lower(cache, &lower) &&
	       blockdev_has_dm_uuid(&lower, HIDDEN_UUID_PREFIX);
}

bool cache_by_name(struct blockdev *cache, const char *name)
{
	return blockdev_by_dm_name(cache, name) && is_cache(cache);
}

struct request_times request_times_of(const struct blockdev *dev)
{
	struct request_times times;

	/* Requests, merges, sectors and milliseconds: of reads, and then of writes. */
	if (sscanf(sysfs_read(dev->node, "stat").text, "%llu %*s %*s %u %llu %*s %*s %u",
		   &times.reads, &times.read_ms, &times.writes, &times.write_ms) != 4)
		return (struct request_times) {};
	return times;
}

struct request_times origin_request_times(const struct blockdev *cache)
{
	struct blockdev origin;

	if (!blockdev_first_lower(cache, &origin))
		return (struct request_times) {};
	return request_times_of(&origin);
}

struct request_times request_times_since(struct request_times now, struct request_times then)
{
	/* It is a new device of the same name. */
	if (now.reads < then.reads || now.writes < then.writes)
		return now;
	return (struct request_times) {
		.reads = now.reads - then.reads,
		.writes = now.writes - then.writes,
		.read_ms = now.read_ms - then.read_ms,
		.write_ms = now.write_ms - then.write_ms,
	};
}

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
