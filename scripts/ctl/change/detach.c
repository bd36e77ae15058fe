// SPDX-License-Identifier: GPL-2.0
/* ramcachectl detach: the volume gets its own table back from the hidden device. */
#include "cache/cache.h"
#include "cache/drain.h"
#include "cache/watch_state.h"
#include "change/change.h"
#include "change/volume.h"
#include "lib/signals.h"
#include "lvm/lvm.h"

/* Someone may have reloaded the volume, or the cache over a part of the hidden device. */
static int check_coverage(const struct blockdev *volume, const struct blockdev *hidden)
{
	struct table table;

	if (volume_fetch_table(&table, volume))
		return -1;
	table_free(&table);
	if (!cache_is_attached(volume))
		return fail_on(volume, "was reloaded by another program, and has no cache now");
	if (sysfs_number(volume->node, "size") != sysfs_number(hidden->node, "size"))
		return fail_on(volume,
			       "and %s differ in size; reload the cache to cover all of the latter",
			       hidden->shown);
	return 0;
}

/* Only now, since the drain may have been long enough for another program to reload it. */
static int restore_table(const struct blockdev *volume, const struct blockdev *hidden)
{
	struct table table;
	int result;

	if (check_coverage(volume, hidden) || volume_fetch_table(&table, hidden))
		return -1;
	result = mapper_load_copy(volume, &table) ? -1 : volume_swap(volume);
	table_free(&table);
	return result;
}

static int fail_to_drain(void)
{
	return fail("the cache stays attached; repair the origin and try again");
}

static int detach(const struct blockdev *volume, const struct blockdev *hidden)
{
	bool writeback = cache_is_in_mode(volume, "writeback");

	/* In another mode, dirty data can have come from the table before. */
	if (writeback ? leave_writeback(volume) :
			cache_bytes(volume, "dirty_blocks") && drain(volume, "flush"))
		return fail_to_drain();
	signals_hold();

	if (restore_table(volume, hidden)) {
		if (writeback)
			return_to_writeback(volume);
		return -1;
	}

	/* It is going anyway, but should be gone when we return. */
	mapper_remove(hidden);
	return 0;
}

int detach_volume(struct blockdev *volume)
{
	struct blockdev hidden;

	/* Most of the writing comes before the lock, which holds up all of LVM's commands. */
	if (!options.dry_run && lvm_is_volume(volume) && cache_bytes(volume, "dirty_blocks") &&
	    !sysfs_number(volume->node, "dm/suspended") && drain(volume, "flush") &&
	    is_cache(volume))
		return fail_to_drain();
	if (lvm_lock(volume) || volume_lock(volume))
		return -1;
	/* LVM has ended it while we waited. */
	if (!is_cache(volume))
		return 0;

	if (!cache_is_attached(volume) || !blockdev_first_lower(volume, &hidden))
		return fail_on(volume, "was created, not attached; use \"ramcachectl remove\"");
	if (check_coverage(volume, &hidden))
		return -1;
	if (!options.dry_run)
		return detach(volume, &hidden);

	printf("would write %s of dirty data, and detach the cache from %s\n",
	       size_rounded(cache_bytes(volume, "dirty_blocks")).text, volume->shown);
	return 0;
}

int run_detach(char **args)
{
	struct watch_state watched;
	struct blockdev volume;

	if (cache_find(&volume, args[0]))
		return -1;
	if (options.dry_run || !watch_state_of(&watched, &volume))
		return detach_volume(&volume);

	/* A watcher that is not held would attach it again at once. */
	if (watch_hold(watched.name) || detach_volume(&volume))
		return -1;
	watch_pause(watched.name, true);
	alert("it stays detached until the next boot, or \"ramcachectl start %s\"", watched.name);
	return 0;
}
