// SPDX-License-Identifier: GPL-2.0
/* ramcachectl save: store which blocks are cached. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/contents.h"
#include "lib/options.h"
#include "lib/signals.h"
#include "warm/identity.h"
#include "warm/warm.h"

static int take_list(struct saved_list *list, const struct blockdev *cache)
{
	struct contents contents;

	if (contents_check_support(cache, "list the cached blocks") ||
	    identity_of(&list->identity, cache, true) || contents_fetch(&contents, cache))
		return -1;
	contents_sort_hottest_first(&contents);
	for (size_t i = 0; i < contents.count; i++)
		extents_append(&list->extents, contents.item[i].number, 1);
	free(contents.item);
	return 0;
}

static int sync_folder_of(const char *path)
{
	int folder = open(dirname(strdupa(path)), O_RDONLY | O_DIRECTORY | O_CLOEXEC), result;

	if (folder < 0)
		return -1;
	/* Some filesystems have nothing to sync for a folder. */
	result = fsync(folder) && errno != EINVAL ? -1 : 0;
	close(folder);
	return result;
}

/* After a crash, @path has all of the old list or all of the new. Returns 0 or -errno. */
static int replace_file(const char *path, const struct saved_list *list)
{
	char temporary[PATH_MAX];
	int fd, error = 0;

	if (snprintf(temporary, sizeof(temporary), "%s.XXXXXX", path) >= (int)sizeof(temporary))
		return -ENAMETOOLONG;
	signals_hold();
	/* The file gets mode 0600. */
	fd = mkostemp(temporary, O_CLOEXEC);
	if (fd < 0)
		return -errno;

	if (saved_list_write(list, dup(fd)) || fsync(fd) || rename(temporary, path)) {
		error = -errno;
		unlink(temporary);
	} else if (sync_folder_of(path)) {
		error = -errno;
	}
	close(fd);
	return error;
}

int save_list(const struct blockdev *cache, const char *path)
{
	struct saved_list list = {};
	struct stat status;
	int error;

	/* The rename would put a file in the place of a device or a link. */
	if (!lstat(path, &status) && !S_ISREG(status.st_mode))
		return fail("%s is not a regular file", printable(path).text);
	if (take_list(&list, cache))
		return -1;
	error = options.dry_run ? 0 : replace_file(path, &list);
	free(list.extents.item);
	if (error)
		return fail("cannot write %s: %s", printable(path).text, strerror(-error));

	printf("%s a list of %s from %s to %s\n", options.dry_run ? "would save" : "saved",
	       size_rounded(list.extents.blocks * getpagesize()).text, cache->shown,
	       printable(path).text);
	return 0;
}

int run_save(char **args)
{
	struct blockdev cache;

	return cache_find(&cache, args[0]) ?: save_list(&cache, args[1]);
}
