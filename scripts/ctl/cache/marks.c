// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/marks.h"

bool in_initramfs(void)
{
	return !access("/etc/initrd-release", F_OK) || !access("/conf/initramfs.conf", F_OK);
}

/* /run outlasts the initramfs. Its failures are kept apart, so that the unit tries again. */
static struct text path_of(const char *name, enum mark mark)
{
	static const char *const suffixes[] = {
		[MARK_FAILED] = "failed",
		[MARK_STOPPED] = "stopped",
		[MARK_UNDER_BOOT] = "under-boot",
	};

	return formatted(MARK_FOLDER "/%s.%s%s", name, suffixes[mark],
			 mark == MARK_FAILED && in_initramfs() ? "-early" : "");
}

static void make_file(const char *path)
{
	mkdir(MARK_FOLDER, 0700);
	mknod(path, S_IFREG | 0644, 0);
}

void mark_set(const char *name, enum mark mark)
{
	make_file(path_of(name, mark).text);
}

bool mark_is_set(const char *name, enum mark mark)
{
	return !access(path_of(name, mark).text, F_OK);
}

bool mark_clear(const char *name, enum mark mark)
{
	return !unlink(path_of(name, mark).text);
}

static struct text writeback_path(const struct blockdev *cache)
{
	return formatted(MARK_FOLDER "/%s.writeback.%llu", cache->node, cache_instance(cache));
}

void mark_left_writeback(const struct blockdev *cache)
{
	make_file(writeback_path(cache).text);
}

bool mark_clear_left_writeback(const struct blockdev *cache)
{
	return !unlink(writeback_path(cache).text);
}

bool find_hidden_origin(struct blockdev *origin, const char *name)
{
	return blockdev_by_path(origin, formatted(ORIGIN_LINKS "/%s", name).text);
}

/* udev has hidden every device that bears the tag, even one that blkid now passes over. */
void release_origins(const struct cache_spec *spec)
{
	struct blockdev_list origins = resolve_all(&spec->device);
	struct blockdev linked;

	mark_set(spec->name, MARK_FAILED);
	if (find_hidden_origin(&linked, spec->name) && !blockdev_list_has(&origins, &linked))
		blockdev_list_add(&origins, &linked);

	for (int i = 0; i < origins.count; i++) {
		alert("%s will be used without a cache", origins.item[i].shown);
		/* LVM scans a disk on the first, but an md or loop device on the second. */
		sysfs_trigger(origins.item[i].node, "add");
		sysfs_trigger(origins.item[i].node, "change");
	}
	free(origins.item);
}
