// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cache/cache.h"

static struct text cache_file(const char *folder, const char *file)
{
	return formatted("ramcache/%s/%s", folder, file);
}

bool cache_is_in_mode(const struct blockdev *cache, const char *mode)
{
	return !strcmp(cache_read(cache, ".", "mode").text, mode);
}

bool cache_is_automatic(const struct blockdev *cache)
{
	return !strcmp(cache_read(cache, ".", "policy").text, "auto");
}

bool cache_has_recent(const struct blockdev *cache)
{
	return sysfs_has(cache->node, "ramcache/recent");
}

struct blockdev_list cache_list_all(void)
{
	struct folder devices = sysfs_list_devices();
	struct blockdev_list caches = {};
	struct blockdev cache;

	for (int i = 0; i < devices.count; i++)
		if (blockdev_by_node(&cache, devices.entry[i]->d_name) && is_cache(&cache))
			blockdev_list_add(&caches, &cache);
	folder_free(&devices);
	return caches;
}

struct text cache_read(const struct blockdev *cache, const char *folder, const char *file)
{
	struct text line = sysfs_read(cache->node, cache_file(folder, file).text);
	char *choice = strchr(line.text, '[');

	if (!choice)
		return line;
	*strchrnul(choice, ']') = '\0';
	return printable(choice + 1);
}

__u64 cache_number(const struct blockdev *cache, const char *folder, const char *file)
{
	return sysfs_number(cache->node, cache_file(folder, file).text);
}

__u64 cache_bytes(const struct blockdev *cache, const char *name)
{
	return counter(cache, name) * getpagesize();
}

/* Actions cannot be read, and reports cannot be written. */
bool cache_has_setting(const struct blockdev *cache, const char *key)
{
	struct stat status;

	return !stat(sysfs_path(cache->node, cache_file(".", key).text).text, &status) &&
	       S_ISREG(status.st_mode) && (status.st_mode & 0600) == 0600;
}

struct folder cache_list_folder(const struct blockdev *cache, const char *folder)
{
	return sysfs_list(cache->node, cache_file(folder, ".").text);
}

struct text cache_origin(const struct blockdev *cache)
{
	struct blockdev origin;

	return printable(blockdev_first_lower(cache, &origin) ? origin.shown : "");
}

__u64 cache_capacity(const struct blockdev *cache)
{
	return cache_number(cache, ".", "cache_size") / getpagesize();
}

/* Such a table makes a new folder, and sysfs does not reuse inode numbers. */
__u64 cache_instance(const struct blockdev *cache)
{
	struct stat status;

	return stat(sysfs_path(cache->node, "ramcache").text, &status) ? 0 : status.st_ino;
}

struct text cache_origin_state(const struct blockdev *cache)
{
	return cache_read(cache, ".", "origin_state");
}

bool cache_origin_is_lost(const struct blockdev *cache)
{
	struct text state = cache_origin_state(cache);

	return !strcmp(state.text, "gone") || !strcmp(state.text, "changed");
}

int fail_origin_lost(const struct blockdev *cache)
{
	return fail_on(cache, "has lost its origin; see \"ramcachectl status\"");
}

int fail_old_module(const char *what)
{
	return fail("the loaded dm-ramcache module is too old to %s; reload it, or reboot",
		    what);
}

int cache_line_parse(struct cache_line *line, const struct table *table,
		     const struct blockdev *cache)
{
	struct segment segment = {};
	int end;

	if (!table_next(table, &segment) || strcmp(segment.type, "ramcache") ||
	    sscanf(segment.arguments, "%*s %llu %*s%n %u%n", &line->offset, &line->required_length,
		   &line->nr_options, &end) != 2)
		return fail_on(cache, "was reloaded by another program, and has no cache now");
	line->length = segment.length;
	line->arguments = segment.arguments;
	line->options = segment.arguments + end;
	return 0;
}
