// SPDX-License-Identifier: GPL-2.0
/* How LVM has stacked its devices, as sysfs shows it. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lvm/lvm.h"

bool lvm_is_volume(const struct blockdev *dev)
{
	return blockdev_has_dm_uuid(dev, "LVM-") && !blockdev_has_dm_uuid(dev, HIDDEN_UUID_PREFIX);
}

static bool in_same_group(const struct blockdev *volume, const struct blockdev *other)
{
	return !strncmp(blockdev_dm_id(volume).text, blockdev_dm_id(other).text,
			LVM_GROUP_UUID_LENGTH);
}

/* One of the "holders" or "slaves" of @volume that belongs to its group. */
static bool find_neighbour(const struct blockdev *volume, const char *side, struct blockdev *found)
{
	struct blockdev_list all = blockdev_neighbours(volume, side);
	int i = 0;

	while (i < all.count && !in_same_group(volume, &all.item[i]))
		i++;
	if (i < all.count)
		*found = all.item[i];
	free(all.item);
	return i < all.count;
}

static bool is_pvmove(const struct blockdev *volume)
{
	char *group = strdupa(volume->dm_name), *name, *layer;

	return dm_split_lvm_name(NULL, NULL, &group, &name, &layer) && after_prefix(name, "pvmove");
}

/*
 * LVM finds the devices to suspend and reload by following the tables. With a cache in
 * between it misses some, and at the end of a pvmove it leaves the volume suspended.
 */
int lvm_check_volume(const struct blockdev *volume)
{
	struct blockdev other;

	if (!lvm_is_volume(volume))
		return 0;
	if (find_neighbour(volume, "holders", &other))
		return fail_on(volume, "is an inner part of %s; %s", other.shown,
			       lvm_advise_physical_volumes(volume).text);
	if (strlen(blockdev_dm_id(volume).text) > LVM_UUID_LENGTH || is_pvmove(volume))
		return fail_on(volume, "is an inner part of another volume; %s",
			       lvm_advise_physical_volumes(volume).text);
	if (!find_neighbour(volume, "slaves", &other) || !is_pvmove(&other))
		return 0;
	fail_on(volume, "is being moved by pvmove; attach when that has ended");
	return -EAGAIN;
}

bool lvm_lies_on_own_group(const struct blockdev *volume)
{
	struct blockdev lower;

	return lvm_is_volume(volume) && find_neighbour(volume, "slaves", &lower);
}

static void collect_physical(struct blockdev_list *found, const struct blockdev *volume)
{
	struct blockdev_list lower = blockdev_neighbours(volume, "slaves");

	for (int i = 0; i < lower.count; i++) {
		if (in_same_group(volume, &lower.item[i]))
			collect_physical(found, &lower.item[i]);
		else if (!blockdev_list_has(found, &lower.item[i]))
			blockdev_list_add(found, &lower.item[i]);
	}
	free(lower.item);
}

struct text lvm_advise_physical_volumes(const struct blockdev *volume)
{
	struct blockdev_list found = {};
	struct text names = {}, advice;
	int uncached = 0;

	collect_physical(&found, volume);
	for (int i = 0; i < found.count; i++) {
		size_t used = strlen(names.text);

		if (!is_cache(&found.item[i]))
			snprintf(names.text + used, sizeof(names.text) - used, "%s%s",
				 uncached++ ? ", " : " ", found.item[i].shown);
	}
	advice = formatted("cache the physical volume%s%.400s instead, as ramcachetab(5) shows",
			   uncached == 1 ? "" : "s", names.text);
	if (found.count && !uncached)
		advice = formatted("it is cached already, by %s", found.item[0].shown);
	free(found.item);
	return advice;
}

static void remove_dashes(char *text)
{
	for (const char *from = text; (*text = *from); from++)
		text += *from != '-';
}

struct text lvm_group_on(const struct blockdev *dev)
{
	/* By its UUID, since LVM may know the physical volume only through a cache. */
	struct text uuid = blockdev_probe(dev, "UUID"), group = {};
	char *answer = lvm_ask((const char *[]) {
		"pvs", "--readonly", "--noheadings", "-o", "pv_uuid,vg_uuid", NULL
	});
	const char *line = answer && *uuid.text ? strstr(answer, uuid.text) : NULL;

	if (line) {
		line += strlen(uuid.text);
		line += strspn(line, " ");
		/* A physical volume that is in no group gets an ID that no volume has. */
		group = formatted("LVM-%.*s", (int)strcspn(line, "\n "), line);
		remove_dashes(group.text + strlen("LVM-"));
		if (strlen(group.text) != LVM_GROUP_UUID_LENGTH)
			group = formatted("LVM-#orphan");
	}
	free(answer);
	return group;
}
