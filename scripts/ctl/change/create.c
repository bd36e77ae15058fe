// SPDX-License-Identifier: GPL-2.0
/* ramcachectl create: a new device in front of an unused one. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/review.h"
#include "change/change.h"
#include "dev/mapper.h"
#include "dev/module.h"
#include "dev/partitions.h"
#include "lib/signals.h"
#include "lvm/lvm.h"
#include "system/system.h"

static int check_unclaimed(const struct blockdev *dev)
{
	int fd = blockdev_open(dev, O_RDONLY | O_EXCL);

	if (fd < 0 && errno == EBUSY)
		return fail_on(dev,
			       "is claimed by a program, or mounted in a container; \"fuser -v\" may name the user");
	if (fd < 0)
		return fail("cannot open %s: %s", dev->shown, strerror(errno));
	close(fd);
	return 0;
}

static int check_origin(const struct blockdev *origin)
{
	struct blockdev_list mapped;
	struct text use;
	int result = 0;

	if (find_use(origin, &use))
		return fail("%s", use.text);
	if (!sysfs_number(origin->node, "size"))
		return fail_on(origin, "is empty, or has no medium");

	/* Any holder that is left is a mapped partition, for which the kernel claims the origin. */
	mapped = blockdev_neighbours(origin, "holders");
	for (int i = 0; !result && i < mapped.count; i++)
		result = check_unclaimed(&mapped.item[i]);
	free(mapped.item);
	return mapped.count ? result : check_unclaimed(origin);
}

static int activate(const struct blockdev *cache, const struct blockdev *origin,
		    const struct cache_spec *spec)
{
	if (mapper_load_cache(cache, origin, spec) || signals_interrupted() ||
	    partitions_withdraw(origin))
		return -1;

	/* Now that the origin has this holder, udev hides it. */
	sysfs_trigger(origin->node, "change");
	if (mapper_resume(cache, 0))
		return fail("cannot start %s: %s", cache->shown, mapper_reason());
	return 0;
}

int create_cache(const struct cache_spec *wanted)
{
	char uuid[sizeof(CACHE_UUID_PREFIX) + MAX_NAME];
	struct cache_spec spec = *wanted;
	struct blockdev origin, cache;

	if (blockdev_by_dm_name(&cache, spec.name))
		return fail_on(&cache, "exists already; choose another name");
	if (resolve_device(&origin, &spec.device) || check_origin(&origin))
		return -1;
	lvm_check_visibility(&origin, spec.name, "warning: ");
	if (sysfs_number(origin.node, "ro"))
		spec.read_only = true;
	if (options.dry_run) {
		printf("would create /dev/mapper/%s, a cache of %s for %s\n", spec.name,
		       size_rounded(spec.size).text, origin.shown);
		return 0;
	}

	signals_hold();
	sprintf(uuid, CACHE_UUID_PREFIX "%s", spec.name);
	if (mapper_create(&cache, spec.name, uuid)) {
		alert("cannot create %s: %s", cache.shown, mapper_reason());
		warn_if_module_is_missing();
		return -1;
	}
	if (!activate(&cache, &origin, &spec))
		return 0;
	mapper_discard(&cache);
	sysfs_trigger(origin.node, "change");
	return -1;
}

/* A line of ramcachetab is not refused for partitions: a guest may have made them since. */
static int check_unless_forced(const struct device_spec *device)
{
	struct blockdev_list found = resolve_topmost(device);
	struct blockdev partition;
	int result = 0;

	if (found.count == 1 && !device->tag && partitions_find(found.item, &partition))
		result = fail_on(found.item,
				 "has partitions, and a cache has none; name one, such as %s, or give --force to cache the whole disk and withdraw them",
				 partition.shown);
	else if (found.count == 1)
		result = grub_check_origin(found.item, "");
	free(found.item);
	return result;
}

int run_create(char **args)
{
	struct cache_spec spec = {};
	struct text reason;
	int error;

	if (after_prefix(args[0], "/dev/") && !after_prefix(args[0], "/dev/mapper/"))
		return misuse("the name comes first; write create NAME %s --size SIZE",
			      printable(args[0]).text);
	if (looks_like_size(args[1]) && access(args[1], F_OK))
		return misuse("%s is not a device; write create NAME DEVICE --size %s",
			      quote(args[1]).text, printable(args[1]).text);
	if (spec_check_name(args[0], &reason) || device_spec_parse(&spec.device, args[1], &reason))
		return misuse("%s", reason.text);
	copy_text(spec.name, sizeof(spec.name), args[0]);
	error = spec_from_command_line(&spec, args + 2);
	if (!error && !options.force)
		error = check_unless_forced(&spec.device);
	return error ?: create_cache(&spec);
}
