// SPDX-License-Identifier: GPL-2.0
/*
 * ramcachectl attach: the volume's table moves to a hidden device, and the
 * volume becomes a cache of that.
 *
 * The hidden device is marked for removal on its last close. So it goes with
 * the cache, whoever ends that: detach, a reload by LVM, or the volume's removal.
 */
#include <errno.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/review.h"
#include "change/change.h"
#include "change/volume.h"
#include "lib/signals.h"
#include "lvm/lvm.h"
#include "system/system.h"

#define HIDDEN_SUFFIX	"-rcorig"
#define DM_NAME_SIZE	128

/*
 * For a moment two copies of the table run, which would wreck a target that keeps
 * state. Thin would bear that, but LVM must find the pool right under the volume:
 * otherwise it records a snapshot that it never tells the pool to take.
 */
static bool is_stateless(const char *type)
{
	static const char *const types[] = { "linear", "striped", "crypt", "zero", "error" };

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (!strcmp(type, types[i]))
			return true;
	return false;
}

/* The second argument is the key, or a colon and where cryptsetup once put it. */
static bool key_is_in_keyring(const struct segment *segment)
{
	return !strcmp(segment->type, "crypt") &&
	       after_prefix(strchrnul(segment->arguments, ' '), " :");
}

static int refuse_stateful(const struct blockdev *volume, const char *type)
{
	if (!lvm_is_volume(volume))
		return fail_on(volume,
			       "is a %s volume, whose table cannot be moved while it runs; cache the device under it, or unmount it and use \"ramcachectl create\"",
			       type);
	if (strcmp(type, "snapshot-origin") && strcmp(type, "snapshot-merge"))
		return fail_on(volume,
			       "is a %s volume, whose table cannot be moved while it runs; %s",
			       type, lvm_advise_physical_volumes(volume).text);
	fail_on(volume, "has a snapshot; attach when that is gone, or %s",
		lvm_advise_physical_volumes(volume).text);
	return -EAGAIN;
}

static int check_table(const struct table *table, const struct blockdev *volume)
{
	struct segment segment = {};

	while (table_next(table, &segment)) {
		if (!is_stateless(segment.type))
			return refuse_stateful(volume, segment.type);
		if (key_is_in_keyring(&segment))
			return fail_on(volume,
				       "got its key through the kernel's keyring, so its table cannot be loaded again; run \"cryptsetup refresh --disable-keyring %s\" first, or attach to a volume above or below it",
				       printable(volume->dm_name).text);
	}
	/* LVM must find such a pair stacked, as with the external origin of thin snapshots. */
	if (lvm_lies_on_own_group(volume))
		return fail_on(volume, "lies on another volume of its group; %s",
			       lvm_advise_physical_volumes(volume).text);
	return 0;
}

static int check_volume(const struct blockdev *volume)
{
	if (!*volume->dm_name)
		return fail_on(volume,
			       "is not a device-mapper volume; unmount it and use \"ramcachectl create\"");
	if (is_cache(volume))
		return fail_on(volume, "has a cache already; \"ramcachectl set\" changes it");
	if (blockdev_has_dm_uuid(volume, HIDDEN_UUID_PREFIX))
		return fail_on(volume, "is an inner part of another volume; name that one");
	if (is_swap(volume))
		return fail_on(volume,
			       "is in use as swap, which a cache in RAM would defeat; run swapoff first");
	return grub_check_volume(volume, "") ?: lvm_check_volume(volume);
}

static int create_hidden(struct blockdev *hidden, const struct blockdev *volume)
{
	char name[DM_NAME_SIZE], uuid[DM_NAME_SIZE];
	struct blockdev stale;

	sprintf(name, "%.*s" HIDDEN_SUFFIX, (int)(sizeof(name) - sizeof(HIDDEN_SUFFIX)),
		volume->dm_name);
	sprintf(uuid, HIDDEN_UUID_PREFIX "%0*u" HIDDEN_SUFFIX,
		LVM_UUID_LENGTH - (int)strlen(HIDDEN_UUID_PREFIX), minor(volume->number));

	/* A run that was killed can leave it behind, and the last cache's may be on its way out. */
	if (blockdev_by_dm_id(&stale, uuid))
		mapper_remove(&stale);
	if (blockdev_by_dm_name(&stale, name) && blockdev_has_dm_uuid(&stale, HIDDEN_UUID_PREFIX))
		mapper_remove(&stale);

	if (mapper_create(hidden, name, uuid))
		return fail("cannot create %s: %s", hidden->shown, mapper_reason());
	return 0;
}

/* Waiting for udev may have taken long enough for another program to reload the volume. */
static int check_unchanged(const struct blockdev *volume, const struct table *table)
{
	struct table now;
	bool same;

	if (volume_fetch_table(&now, volume))
		return -1;
	same = table_equal(table, &now);
	table_free(&now);
	return same ? 0 : fail_on(volume, "was changed by another program; try again");
}

static int insert_cache(const struct blockdev *volume, const struct blockdev *hidden,
			const struct table *table, const struct cache_spec *spec)
{
	if (mapper_load_copy(hidden, table))
		return -1;
	if (mapper_resume(hidden, UDEV_HIDDEN))
		return fail("cannot start %s: %s", hidden->shown, mapper_reason());
	if (check_unchanged(volume, table) || mapper_load_cache(volume, hidden, spec))
		return -1;
	if (!mapper_remove_when_closed(hidden))
		return volume_swap(volume);

	alert("cannot tie %s to the cache: %s", hidden->shown, mapper_reason());
	mapper_clear(volume);
	return -1;
}

static int attach_cache(const struct blockdev *volume, const struct table *table,
			const struct cache_spec *spec)
{
	struct blockdev hidden;

	signals_hold();
	if (create_hidden(&hidden, volume))
		return -1;
	if (!insert_cache(volume, &hidden, table, spec))
		return 0;
	mapper_discard(&hidden);
	return -1;
}

/*
 * A volume with no write cache strips FUA from its writes, also from those that
 * wait out the swap. They must have gone by before any write is absorbed.
 */
static int attach_in_two_steps(const struct blockdev *volume, const struct table *table,
			       const struct cache_spec *spec, struct setting *mode)
{
	snprintf(mode->value, sizeof(mode->value), "writethrough");
	if (attach_cache(volume, table, spec))
		return -1;
	sleep(1);
	if (mapper_message(volume, "mode writeback"))
		return fail_on(volume, "has its cache, but in writethrough: %s", mapper_reason());
	return 0;
}

static int check_and_attach(const struct blockdev *volume, const struct table *table,
			    struct cache_spec *spec)
{
	struct setting *writeback = NULL;
	int error = check_table(table, volume);

	for (unsigned int i = 0; i < spec->settings.count; i++)
		if (setting_is(&spec->settings.item[i], "mode", "writeback"))
			writeback = &spec->settings.item[i];
	if (error || (writeback && check_flushes_arrive(volume)))
		return error ?: -1;

	if (options.dry_run) {
		printf("would attach a cache of %s to %s\n", size_rounded(spec->size).text,
		       volume->shown);
		return 0;
	}
	if (writeback && !blockdev_has_write_cache(volume))
		return attach_in_two_steps(volume, table, spec, writeback);
	return attach_cache(volume, table, spec);
}

int check_can_attach(const struct blockdev *volume)
{
	struct table table;
	int error = check_volume(volume);

	if (error || volume_fetch_table(&table, volume))
		return error ?: -EAGAIN;
	error = check_table(&table, volume);
	table_free(&table);
	return error;
}

int attach_volume(struct blockdev *volume, const struct cache_spec *wanted)
{
	struct cache_spec spec = *wanted;
	struct table table;
	int error = lvm_lock(volume) ?: check_volume(volume);

	if (error)
		return error;
	if (volume_lock(volume) || volume_fetch_table(&table, volume))
		return -EAGAIN;

	spec.read_only = table.info.read_only;
	error = check_and_attach(volume, &table, &spec);
	table_free(&table);
	return error;
}

int run_attach(char **args)
{
	struct cache_spec spec = {};
	struct blockdev volume;
	int error = spec_from_command_line(&spec, args + 1);

	if (error)
		return error;
	return resolve_volume(&volume, args[0]) || attach_volume(&volume, &spec) ? -1 : 0;
}
