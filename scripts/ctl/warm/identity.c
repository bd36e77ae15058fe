// SPDX-License-Identifier: GPL-2.0
#include <blkid.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/range.h"
#include "warm/identity.h"

static struct text hardware_id(const struct blockdev *dev)
{
	static const char *const files[] = {
		"dm/uuid", "md/uuid", "wwid", "device/wwid", "serial", "loop/backing_file",
	};
	__u64 partition = sysfs_number(dev->node, "partition");
	struct text id = {}, path;

	for (size_t i = 0; !*id.text && i < ARRAY_SIZE(files); i++) {
		path = formatted("%s%s", partition ? "../" : "", files[i]);
		id = sysfs_read(dev->node, path.text);
	}
	if (*id.text && partition) {
		path = formatted("%.480s partition %llu", id.text, partition);
		id = path;
	}
	return printable(id.text);
}

/* From the origin, since probing the cache would change what it holds. */
static struct text content_id(const struct blockdev *origin, const struct identity *identity)
{
	blkid_probe probe = blkid_new_probe();
	int fd = blockdev_open(origin, O_RDONLY);
	const char *uuid = "";
	struct text id;

	if (probe && fd >= 0 &&
	    !blkid_probe_set_device(probe, fd, identity->offset * SECTOR_SIZE,
				    identity->sectors * SECTOR_SIZE)) {
		/* The cache writes past the origin's page cache. */
		posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
		blkid_probe_enable_partitions(probe, true);
		if (!blkid_do_safeprobe(probe) &&
		    blkid_probe_lookup_value(probe, "UUID", &uuid, NULL))
			blkid_probe_lookup_value(probe, "PTUUID", &uuid, NULL);
		posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
	}
	id = printable(uuid);
	blkid_free_probe(probe);
	if (fd >= 0)
		close(fd);
	return id;
}

int identity_of(struct identity *identity, const struct blockdev *cache, bool probe)
{
	struct cache_line line;
	struct blockdev origin;
	struct table table;
	int result;

	if (cache_origin_is_lost(cache) || !blockdev_first_lower(cache, &origin))
		return fail_origin_lost(cache);
	if (table_fetch(&table, cache))
		return fail("cannot read the table of %s: %s", cache->shown, mapper_reason());
	result = cache_line_parse(&line, &table, cache);
	table_free(&table);
	if (result)
		return -1;

	*identity = (struct identity) { .sectors = line.length, .offset = line.offset };
	identity->id[ID_NAME] = printable(cache->dm_name);
	identity->id[ID_ORIGIN] = printable(origin.shown);
	/* The device under an attached cache is made anew each time. */
	identity->id[ID_HARDWARE] = hardware_id(cache_is_attached(cache) ? cache : &origin);
	if (probe)
		identity->id[ID_CONTENT] = content_id(&origin, identity);
	return 0;
}

static bool agree(const struct identity *a, const struct identity *b, int id)
{
	return *a->id[id].text && !strcmp(a->id[id].text, b->id[id].text);
}

static bool is_same_device(const struct identity *saved, const struct identity *now)
{
	if (agree(saved, now, ID_CONTENT))
		return true;
	if (saved->offset != now->offset)
		return false;
	if (agree(saved, now, ID_HARDWARE))
		return true;
	if (*saved->id[ID_CONTENT].text ||
	    (*saved->id[ID_HARDWARE].text && *now->id[ID_HARDWARE].text))
		return false;
	/* One of the two outlasts a renaming, and the other a renumbering. */
	return agree(saved, now, ID_NAME) || agree(saved, now, ID_ORIGIN);
}

int identity_check(const struct identity *saved, const struct blockdev *cache, struct text *reason)
{
	struct identity now;

	if (identity_of(&now, cache, false))
		return -1;
	if (!is_same_device(saved, &now) && *saved->id[ID_CONTENT].text &&
	    identity_of(&now, cache, true))
		return -1;
	if (is_same_device(saved, &now))
		return 0;
	*reason = formatted("was saved from another device, the cache %s of %s",
			    quote(saved->id[ID_NAME].text).text,
			    quote(saved->id[ID_ORIGIN].text).text);
	return -EINVAL;
}
