// SPDX-License-Identifier: GPL-2.0
/* From what the user wrote to one block device. */
#include <blkid.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "dev/blockdev.h"
#include "dev/sysfs.h"

struct text blockdev_probe(const struct blockdev *dev, const char *tag)
{
	blkid_probe probe = blkid_new_probe();
	int fd = blockdev_open(dev, O_RDONLY);
	const char *value = "";
	struct text found;

	if (probe && fd >= 0 && !blkid_probe_set_device(probe, fd, 0, 0)) {
		/* A cache writes past its origin's page cache. */
		posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
		blkid_probe_enable_partitions(probe, true);
		if (!blkid_do_safeprobe(probe))
			blkid_probe_lookup_value(probe, tag, &value, NULL);
	}
	found = printable(value);
	blkid_free_probe(probe);
	if (fd >= 0)
		close(fd);
	return found;
}

static int resolve_path(struct blockdev *dev, const char *path)
{
	if (blockdev_by_path(dev, path))
		return 0;
	if (!access(path, F_OK))
		return fail("%s is not a block device; losetup makes one of a file",
			    printable(path).text);
	if (errno == ENOENT)
		return fail("%s does not exist; lsblk lists the devices", printable(path).text);
	return fail("%s: %s", printable(path).text, strerror(errno));
}

static void find_tagged(struct blockdev_list *found, blkid_cache probed,
			const struct device_spec *spec)
{
	blkid_dev_iterate iterator = blkid_dev_iterate_begin(probed);
	struct blockdev dev;
	blkid_dev next;

	while (!blkid_dev_next(iterator, &next)) {
		const char *path = blkid_dev_devname(next);
		char *value = blkid_get_tag_value(probed, spec->tag, path);

		/* An attached volume is the only visible bearer of its tags. */
		if (value && device_spec_accepts(spec, value) && blockdev_by_path(&dev, path) &&
		    (!is_cache(&dev) || cache_is_attached(&dev)))
			blockdev_list_add(found, &dev);
		free(value);
	}
	blkid_dev_iterate_end(iterator);
}

/* The paths of a multipath device are held by it, and show its tags too. */
static bool is_held_by_any(const struct blockdev *dev, const struct blockdev_list *others)
{
	struct blockdev holder;

	return blockdev_first_holder(dev, &holder) && blockdev_list_has(others, &holder);
}

struct blockdev_list resolve_topmost(const struct device_spec *spec)
{
	struct blockdev_list all = resolve_all(spec), topmost = {};

	for (int i = 0; i < all.count; i++)
		if (!is_held_by_any(&all.item[i], &all))
			blockdev_list_add(&topmost, &all.item[i]);
	free(all.item);
	return topmost;
}

static int choose_tagged(struct blockdev *dev, const struct blockdev_list *found,
			 const struct device_spec *spec)
{
	if (found->count > 1)
		return fail("both %s and %s have %s; name one by its path", found->item[0].shown,
			    found->item[1].shown, device_spec_text(spec).text);
	if (!found->count)
		return fail("a device with %s does not exist; blkid lists the devices",
			    device_spec_text(spec).text);
	*dev = *found->item;
	return 0;
}

struct blockdev_list resolve_all(const struct device_spec *spec)
{
	struct blockdev_list found = {};
	struct blockdev dev;
	blkid_cache probed;

	if (!spec->tag) {
		if (blockdev_by_path(&dev, spec->value))
			blockdev_list_add(&found, &dev);
		return found;
	}

	/* Neither udev's links nor blkid's own file: both may lead to a cache. */
	need_memory(!blkid_get_cache(&probed, "/dev/null"));
	blkid_probe_all(probed);
	find_tagged(&found, probed, spec);
	blkid_put_cache(probed);
	return found;
}

int resolve_device(struct blockdev *dev, const struct device_spec *spec)
{
	struct blockdev_list found;
	int result;

	if (!spec->tag)
		return resolve_path(dev, spec->value);

	found = resolve_topmost(spec);
	result = choose_tagged(dev, &found, spec);
	free(found.item);
	return result;
}
