// SPDX-License-Identifier: GPL-2.0
/*
 * What else names an origin. UUID= and LABEL= follow the content to the cache. Any other
 * name stays with the origin, which the cache holds, so that whoever uses it finds it busy.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "config/tab.h"
#include "dev/partitions.h"
#include "lib/mounts.h"
#include "lvm/lvm.h"
#include "system/system.h"

static bool names_any(const struct device_spec *spec, const struct blockdev_list *devices)
{
	struct blockdev_list named = devices->count ? resolve_all(spec) : (struct blockdev_list) {};
	bool found = false;

	for (int i = 0; i < named.count; i++)
		found |= blockdev_list_has(devices, &named.item[i]);
	free(named.item);
	return found;
}

static bool bypasses_cache(const char *word, const struct blockdev *origin)
{
	struct blockdev_list alone = { 1, (struct blockdev *)origin };
	struct device_spec spec;
	struct text unused;

	if (device_spec_parse(&spec, word, &unused) ||
	    (spec.tag && !after_prefix(spec.tag, "PART")))
		return false;
	return names_any(&spec, &alone);
}

static bool names_partition(const char *word, const struct blockdev *origin)
{
	struct blockdev_list partitions = partitions_of(origin);
	struct device_spec spec;
	struct text unused;
	bool found = !device_spec_parse(&spec, word, &unused) && names_any(&spec, &partitions);

	free(partitions.item);
	return found;
}

/* A name that works with the cache and without it, if there is one. */
static struct text better_name(const struct blockdev *origin, const char *name)
{
	struct text uuid = blockdev_probe(origin, "UUID");

	return *uuid.text ? formatted("UUID=%.200s", uuid.text) : formatted("/dev/mapper/%s", name);
}

/* In crypttab the device is the second field. */
static int check_file(const char *path, bool second_field, const struct blockdev *origin,
		      const char *name, const char *where)
{
	struct mntent *line;
	int result = 0;

	for_each_mount(line, path) {
		const char *word = second_field ? line->mnt_dir : line->mnt_fsname;

		/* The root is mounted by then, and a remount takes no notice of the device. */
		if (strcmp(line->mnt_dir, "/") && bypasses_cache(word, origin))
			result = fail("%s%s names the origin, %s, so will fail; write %s there",
				      where, path, printable(word).text,
				      better_name(origin, name).text);
		else if (names_partition(word, origin))
			result = fail("%s%s needs %s, a partition of %s; list that partition",
				      where, path, printable(word).text, origin->shown);
	}
	return result;
}

int check_root_parameter(const struct blockdev *origin, const char *name, const char *where)
{
	struct text root = cmdline_value("root=");

	/* Under initramfs-tools, our script leads any name to the cache. */
	if (!access("/conf/initramfs.conf", F_OK) ||
	    !access("/etc/initramfs-tools/initramfs.conf", F_OK) ||
	    !bypasses_cache(root.text, origin))
		return 0;
	return fail("%sthe kernel's command line names the origin as root=%s; write root=%s there",
		    where, printable(root.text).text, better_name(origin, name).text);
}

int check_references(const struct blockdev *origin, const char *name, const char *where)
{
	int result = check_file("/etc/fstab", false, origin, name, where);

	result |= check_file("/etc/crypttab", true, origin, name, where);
	return result | check_root_parameter(origin, name, where);
}

static bool file_names(const char *path, bool second_field, const char *device)
{
	struct mntent *line;
	bool found = false;

	for_each_mount(line, path)
		found |= !strcmp(second_field ? line->mnt_dir : line->mnt_fsname, device);
	return found;
}

bool boot_needs_cache(const struct blockdev *origin, const char *name)
{
	struct text path = formatted("/dev/mapper/%s", name);

	return !strcmp(cmdline_value("root=").text, path.text) ||
	       file_names("/etc/fstab", false, path.text) ||
	       file_names("/etc/crypttab", true, path.text) || lvm_needs_cache(origin, name);
}
