// SPDX-License-Identifier: GPL-2.0
/*
 * GRUB's tools follow only linear tables, and take a cache for a whole disk. With one under
 * /boot, grub-install succeeds and leaves out the modules that find /boot at the next boot.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/mounts.h"
#include "lvm/lvm.h"
#include "system/system.h"

static bool has_grub(void)
{
	static const char *const signs[] = {
		"/boot/grub", "/boot/grub2", "/usr/sbin/grub-install", "/usr/sbin/grub2-install"
	};

	for (size_t i = 0; i < ARRAY_SIZE(signs); i++)
		if (!access(signs[i], F_OK))
			return true;
	return false;
}

/* The device that @file, which is laid out like fstab, gives last for @place. */
static bool find_source(const char *file, const char *place, struct device_spec *source)
{
	struct mntent *line;
	struct text unused;
	bool found = false;

	for_each_mount(line, file)
		if (!strcmp(line->mnt_dir, place) && strcmp(line->mnt_type, "autofs"))
			found = !device_spec_parse(source, line->mnt_fsname, &unused);
	return found;
}

/* Caches start before anything but the root is mounted, so fstab counts too. */
static bool add_devices_of(struct blockdev_list *devices, const char *place)
{
	struct blockdev_list found;
	struct device_spec source;

	if (!find_source("/proc/self/mounts", place, &source) &&
	    !find_source("/etc/fstab", place, &source))
		return false;
	found = resolve_all(&source);
	for (int i = 0; i < found.count; i++)
		blockdev_list_add(devices, &found.item[i]);
	free(found.item);
	return true;
}

static bool holds_boot_files(const struct blockdev *dev)
{
	static const char *const others[] = { "/boot/grub", "/boot/grub2", "/boot/efi", "/efi" };
	struct blockdev_list devices = {};
	bool found = is_mounted_on(dev, add_devices_of(&devices, "/boot") ? "/boot" : "/");

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		add_devices_of(&devices, others[i]);
	found |= blockdev_list_has(&devices, dev);
	free(devices.item);
	return found;
}

static int refuse_boot(const struct blockdev *dev, const struct blockdev *cache, const char *where)
{
	alert("%s%s holds /boot or the EFI partition, %s", where, dev->shown,
	      "and with a cache there grub-install leaves a machine that does not boot; give /boot a partition of its own with no cache, or use the option attach on a logical volume");
	if (is_cache(cache))
		fprintf(stderr,
			"  The cache is running. If GRUB was installed or upgraded meanwhile, run this before you reboot:\n"
			"    grub-install --modules=\"part_gpt part_msdos lvm mdraid1x\" DISK\n");
	return -1;
}

int grub_check_origin(const struct blockdev *origin, const char *where)
{
	struct blockdev holder = *origin;

	if (!has_grub() || !is_at_or_below(origin, holds_boot_files))
		return 0;
	blockdev_first_holder(origin, &holder);
	return refuse_boot(origin, &holder, where);
}

int grub_check_volume(const struct blockdev *volume, const char *where)
{
	/* GRUB knows a logical volume by its UUID, and does not read its table. */
	if (!has_grub() || lvm_is_volume(volume))
		return 0;
	if (is_at_or_below(volume, holds_boot_files))
		return refuse_boot(volume, volume, where);
	if (blockdev_has_dm_uuid(volume, "CRYPT-LUKS") && is_under_root_group(volume))
		return fail("%s%s holds the system, %s", where, volume->shown,
			    "and with a cache attached update-grub cannot identify the root and writes a wrong /boot/grub/grub.cfg; attach to a logical volume on it, or list it in ramcachetab without the option attach");
	return 0;
}
