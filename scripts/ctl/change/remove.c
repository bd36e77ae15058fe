// SPDX-License-Identifier: GPL-2.0
/* ramcachectl remove: the reverse of create. */
#include <errno.h>

#include "cache/cache.h"
#include "cache/drain.h"
#include "cache/marks.h"
#include "change/change.h"
#include "config/tab.h"
#include "dev/mapper.h"
#include "dev/partitions.h"

/* The kernel would drain too, but cannot refuse the removal if that fails. */
static int drain_and_remove(const struct blockdev *cache, struct text *use)
{
	bool writeback = cache_is_in_mode(cache, "writeback");
	int error;

	/* In another mode, dirty data can have come from the table before. */
	if (writeback)
		error = leave_writeback(cache);
	else
		error = cache_bytes(cache, "dirty_blocks") && drain(cache, "flush");
	if (error && !options.force)
		return fail_on(cache,
			       "is kept; repair the origin, or give that data up with --force");
	if (error && cache_bytes(cache, "dirty_blocks") && announce_loss(cache))
		alert("see the kernel's log for what is lost");

	error = mapper_remove(cache);
	if (error == -EBUSY)
		*use = formatted("%s is open; stop the program that \"fuser -v\" names",
				 cache->shown);
	else if (error)
		error = fail("cannot remove %s: %s", cache->shown, mapper_reason());
	if (error && writeback)
		return_to_writeback(cache);
	return error;
}

int remove_cache(const struct blockdev *cache, struct text *use)
{
	struct blockdev origin;
	bool has_origin = blockdev_first_lower(cache, &origin);
	bool origin_is_sound = !strcmp(cache_origin_state(cache).text, "ok");
	int error;

	if (cache_is_attached(cache))
		return fail_on(cache,
			       "is a volume with a cache attached; use \"ramcachectl detach\"");
	if (find_use(cache, use))
		return -EBUSY;
	if (options.dry_run) {
		printf("would write %s of dirty data, and remove %s\n",
		       size_rounded(cache_bytes(cache, "dirty_blocks")).text, cache->shown);
		return 0;
	}

	error = drain_and_remove(cache, use);
	if (error || !has_origin)
		return error;

	if (origin_is_sound)
		partitions_restore(&origin);
	/* udev gives the origin its links back, unless ramcachetab lists it. */
	sysfs_trigger(origin.node, "change");
	return 0;
}

static bool udev_starts(const char *name)
{
	const struct tab_entry *entry = tab_find(tab_load(options.tab, true), name);

	return entry && !entry->noauto && !entry->attach;
}

int run_remove(char **args)
{
	struct blockdev cache;
	struct text use;
	bool listed, was_stopped;
	int error;

	if (cache_find(&cache, args[0]))
		return -1;
	/* Marked before the removal, whose uevent would otherwise start it again. */
	listed = !options.dry_run && udev_starts(cache.dm_name);
	was_stopped = mark_is_set(cache.dm_name, MARK_STOPPED);
	if (listed)
		mark_set(cache.dm_name, MARK_STOPPED);

	error = remove_cache(&cache, &use);
	if (listed && error && !was_stopped)
		mark_clear(cache.dm_name, MARK_STOPPED);
	if (listed && !error)
		alert("the origin stays hidden while %s lists it; to undo: ramcachectl start %s",
		      TAB_PATH, cache.dm_name);
	return error == -EBUSY ? fail("%s", use.text) : error;
}
