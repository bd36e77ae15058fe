// SPDX-License-Identifier: GPL-2.0
/* ramcachectl remove: the reverse of create. */
#include <errno.h>

#include "cache.h"
#include "ctl.h"
#include "mapper.h"

int remove_cache(const struct blockdev *cache)
{
	struct blockdev origin;
	bool has_origin = blockdev_first_lower(cache, &origin);
	struct text use;
	int error;

	if (cache_is_attached(cache))
		return fail_on(cache,
			       "is a volume with a cache attached; use \"ramcachectl detach\"");
	if (find_use(cache, &use))
		return fail("%s", use.text);
	if (options.dry_run) {
		printf("would write %s of dirty data, and remove %s\n",
		       size_rounded(cache_bytes(cache, "dirty_blocks")).text, cache->shown);
		return 0;
	}

	/* The kernel would drain too, but cannot refuse the removal if that fails. */
	if (cache_bytes(cache, "dirty_blocks") && drain(cache, "flush") && !options.force)
		return fail_on(cache,
			       "is kept; repair the origin, or give that data up with --force");

	error = mapper_remove(cache);
	if (error == -EBUSY)
		return fail_on(cache, "is open; stop the program that \"fuser -v\" names");
	if (error)
		return fail("cannot remove %s: %s", cache->shown, mapper_reason());

	/* udev gives the origin its links back. */
	if (has_origin)
		sysfs_trigger(origin.node, "change");
	return 0;
}

int run_remove(char **args)
{
	struct blockdev cache;

	return cache_find(&cache, args[0]) ?: remove_cache(&cache);
}
