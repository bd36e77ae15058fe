// SPDX-License-Identifier: GPL-2.0
/*
 * ramcachectl udev-properties, for 63-ramcache.rules: is the device that the
 * environment describes an origin? The answer is any of
 *
 *   RAMCACHE_UNIT       the unit that starts its cache
 *   RAMCACHE_START      in the initramfs instead, the cache to start
 *   RAMCACHE_ORIGIN_OF  the cache's name, if the device is to be hidden
 *   RAMCACHE_LINKS      the links that it then keeps, continued in RAMCACHE_LINKS_1 and so on
 *   RAMCACHE_BYPASSES   the cache's name, if this is a partition mapped on its origin
 */
#include <blkid.h>
#include <stdlib.h>
#include <string.h>

#include "boot/boot.h"
#include "cache/cache.h"
#include "config/tab.h"

/* udev ignores an assignment of 1,024 bytes or more. The rules read this many properties. */
#define MAX_LINKS_LENGTH	1023
#define NR_LINK_PROPERTIES	10

static const char *property(const char *name)
{
	return getenv(name) ?: "";
}

static bool has_tag(const struct device_spec *spec)
{
	static const char *const properties[][2] = {
		{ "UUID", "ID_FS_UUID_ENC" },
		{ "LABEL", "ID_FS_LABEL_ENC" },
		{ "PARTUUID", "ID_PART_ENTRY_UUID" },
		{ "PARTLABEL", "ID_PART_ENTRY_NAME" },
	};
	struct device_spec encoded = { .tag = spec->tag };

	if (blkid_encode_string(spec->value, encoded.value, sizeof(encoded.value)))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
		if (!strcmp(spec->tag, properties[i][0]))
			return device_spec_accepts(&encoded, property(properties[i][1]));
	return false;
}

/* The links of this event do not exist yet. */
static bool has_path(const char *path, const struct blockdev *dev)
{
	char *links = strdupa(property("DEVLINKS"));
	struct blockdev named;

	while (links)
		if (!strcmp(strsep(&links, " "), path))
			return true;
	return !strcmp(path, property("DEVNAME")) ||
	       (dev->number && blockdev_by_path(&named, path) && named.number == dev->number);
}

static const struct tab_entry *find_entry(const struct tab *tab, const struct blockdev *dev)
{
	const struct tab_entry *entry;

	for (entry = tab->entry; entry < tab->entry + tab->count; entry++) {
		const struct device_spec *spec = &entry->spec.device;

		if (!entry->noauto && !entry->attach &&
		    (spec->tag ? has_tag(spec) : has_path(spec->value, dev)))
			return mark_is_set(entry->spec.name, MARK_FAILED) ? NULL : entry;
	}
	return NULL;
}

/* Links that name the content belong to the cache, and those that name the hardware stay. */
static void print_hidden(const char *name)
{
	const char *own_folder = after_prefix(ORIGIN_LINKS, "/dev/");
	char *links = strdupa(property("DEVLINKS")), kept[NR_LINK_PROPERTIES][MAX_LINKS_LENGTH + 1];
	/* The first has room left for our own link, by which the origin is found in any case. */
	size_t used[NR_LINK_PROPERTIES] = { strlen(own_folder) + 1 + strlen(name) };

	memset(kept, 0, sizeof(kept));
	while (links) {
		const char *link = after_prefix(strsep(&links, " "), "/dev/");
		int i = 0;

		if (!link || after_prefix(link, "disk/by-uuid/") ||
		    after_prefix(link, "disk/by-label/"))
			continue;
		while (i < NR_LINK_PROPERTIES && used[i] + strlen(link) + 1 > MAX_LINKS_LENGTH)
			i++;
		if (i < NR_LINK_PROPERTIES)
			used[i] += sprintf(strchr(kept[i], '\0'), "%s ", link);
	}

	printf("RAMCACHE_ORIGIN_OF=%s\nRAMCACHE_LINKS=%s%s/%s\n", name, kept[0], own_folder, name);
	for (int i = 1; i < NR_LINK_PROPERTIES && used[i]; i++)
		printf("RAMCACHE_LINKS_%d=%s\n", i, kept[i]);
}

/* If the cache runs on another device, this second bearer of its tag will never get one. */
static bool runs_already(const char *name)
{
	struct blockdev cache;

	return cache_by_name(&cache, name);
}

static bool find_cache_on(const struct blockdev *dev, struct blockdev *cache)
{
	struct text unused;

	return blockdev_first_holder(dev, cache) &&
	       blockdev_has_dm_uuid(cache, CACHE_UUID_PREFIX) &&
	       !spec_check_name(cache->dm_name, &unused);
}

static void pass_on_forbidden_lines(const struct tab *tab)
{
	for (unsigned int i = 0; i < tab->count; i++)
		if (tab->entry[i].noauto)
			mark_set(tab->entry[i].spec.name, MARK_UNDER_BOOT);
}

int run_udev_properties(char **args)
{
	const struct tab *tab = tab_load(options.tab, true);
	struct blockdev dev = {}, cache, disk;
	bool known = blockdev_by_node(&dev, args[0]);
	const struct tab_entry *entry = cmdline_disables_caches() ? NULL : find_entry(tab, &dev);
	const char *name = entry ? entry->spec.name : NULL;
	struct text unused;

	if (in_initramfs())
		pass_on_forbidden_lines(tab);
	/* Device-mapper lets kpartx share the origin with the cache. */
	if (known && blockdev_is_mapped_partition(&dev) && blockdev_first_lower(&dev, &disk) &&
	    find_cache_on(&disk, &cache)) {
		printf("RAMCACHE_BYPASSES=%s\n", cache.dm_name);
		return 0;
	}

	if (entry && !in_initramfs() && !mark_is_set(name, MARK_STOPPED))
		printf("RAMCACHE_UNIT=ramcache@%s.service\n", name);
	else if (entry && in_initramfs() && entry->initramfs && !runs_already(name))
		printf("RAMCACHE_START=%s\n", name);

	if (known && find_cache_on(&dev, &cache))
		print_hidden(cache.dm_name);
	/* If a device in use lost its links, systemd would unmount it. */
	else if (name && !runs_already(name) && !(known && find_use(&dev, &unused)))
		print_hidden(name);
	return 0;
}
