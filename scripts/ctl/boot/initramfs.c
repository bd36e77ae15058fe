// SPDX-License-Identifier: GPL-2.0
/*
 * The commands behind the initramfs, which gets a ramcachetab of its own.
 *
 * There udev starts the caches of the lines with the option initramfs, as their origins
 * appear. The other origins are only hidden, so that LVM and mdadm leave them for later.
 * A line with noauto stands for one that must not start later either; see MARK_UNDER_BOOT.
 */
#include <ctype.h>
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "boot/boot.h"
#include "cache/cache.h"
#include "cache/review.h"
#include "change/change.h"
#include "dev/mapper.h"
#include "dev/partitions.h"
#include "system/system.h"

enum role { HIDE, START, FORBID, LEAVE_OUT };

static void print_line(const struct cache_spec *spec, enum role role)
{
	printf("%s %s%s", spec->name, spec->device.tag ?: "", spec->device.tag ? "=" : "");
	for (const unsigned char *byte = (const void *)spec->device.value; *byte; byte++)
		printf(isgraph(*byte) && *byte != '"' && *byte != '\'' && *byte != '\\' ?
		       "%c" : "\\%03o", *byte);
	printf(" %llu", spec->size);
	if (role == FORBID)
		printf(" noauto");
	if (role == START) {
		printf(" initramfs%s", spec->read_only ? ",read-only" : "");
		for (unsigned int i = 0; i < spec->settings.count; i++)
			printf(",%s=%s", spec->settings.item[i].key, spec->settings.item[i].value);
	}
	putchar('\n');
}

int check_can_start_early(const struct blockdev *origin, const char *where)
{
	struct blockdev other;

	if (is_swap(origin))
		return fail("%s%s is swap, which a cache in RAM would defeat", where,
			    origin->shown);
	if (partitions_find(origin, &other))
		return fail("%s%s has partitions that the boot needs; list one, such as %s", where,
			    origin->shown, other.shown);
	return 0;
}

/* udev would hide every bearer of the tag, so each of them counts. */
static enum role role_of(const struct tab_entry *entry)
{
	struct blockdev_list origins = resolve_all(&entry->spec.device);
	enum role role = entry->initramfs ? START : HIDE;
	bool misleads = would_mislead_grub(entry);

	if (misleads || entry->attach)
		role = misleads ? FORBID : LEAVE_OUT;
	for (int i = 0; role != LEAVE_OUT && i < origins.count; i++) {
		const struct blockdev *origin = &origins.item[i];

		/* The root's origin is in use by the time that its unit runs. */
		if (misleads && is_under_root(origin))
			role = LEAVE_OUT;
		else if (!misleads && is_needed_early(origin))
			role = check_can_start_early(origin, place_of(entry).text) ? LEAVE_OUT :
										     START;
	}
	free(origins.item);
	return role;
}

int run_initramfs_tab(char **args)
{
	const struct tab *tab = tab_load(options.tab, false);

	for (const struct tab_entry *entry = tab->entry; entry < tab->entry + tab->count; entry++) {
		enum role role = entry->noauto ? LEAVE_OUT : role_of(entry);

		if (role != LEAVE_OUT)
			print_line(&entry->spec, role);
	}
	return 0;
}

/* udev drops what its programs print, and the kernel's log reaches the journal. */
static void report_to_kernel_log(void)
{
	if (freopen("/dev/kmsg", "we", stderr))
		setlinebuf(stderr);
}

static int start_early(const struct tab_entry *entry)
{
	const struct cache_spec *spec = &entry->spec;
	struct blockdev origin;

	mapper_make_control_node();
	if (resolve_device(&origin, &spec->device) || check_can_start_early(&origin, "") ||
	    check_root_parameter(&origin, spec->name, "") || create_cache(spec))
		return -1;
	/* It may remember the origin as the place of a UUID. */
	unlink("/run/blkid/blkid.tab");
	return 0;
}

/* Without the lock of start: udev may run this for a volume on a cache that is just starting. */
int run_initramfs_start(char **args)
{
	const struct tab_entry *entry = tab_find(tab_load(options.tab, true), args[0]);
	struct blockdev cache;

	report_to_kernel_log();
	if (!entry || cache_by_name(&cache, args[0]) || !start_early(entry))
		return 0;
	alert("%s did not start", entry->spec.name);
	release_origins(&entry->spec);
	return -1;
}

/* LVM would take an origin for a duplicate of the cache that it has seen. */
static void forget_physical_volumes(void)
{
	glob_t found;

	if (glob("/run/lvm/{pvs_online,pvs_lookup,vgs_online}/*", GLOB_BRACE, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		unlink(found.gl_pathv[i]);
	globfree(&found);
}

/* The root has not appeared. Perhaps it needs a hidden origin, or LVM will not use a cache. */
int run_initramfs_give_up(char **args)
{
	const struct tab *tab = tab_load(options.tab, true);
	struct blockdev cache;
	struct text use;

	report_to_kernel_log();
	alert("the root filesystem has not appeared; trying without the caches");
	forget_physical_volumes();
	for (unsigned int i = tab->count; i--;) {
		const struct cache_spec *spec = &tab->entry[i].spec;

		/* Marked before the removal, or udev would start the cache again. */
		mark_set(spec->name, MARK_FAILED);
		if (!cache_by_name(&cache, spec->name) || !remove_cache(&cache, &use))
			release_origins(spec);
	}
	return 0;
}
