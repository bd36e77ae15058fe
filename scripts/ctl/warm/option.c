// SPDX-License-Identifier: GPL-2.0
/*
 * The option warm of ramcachetab: a list that is read at the start and saved later.
 *
 * A cache that is still cold must not replace the list. So a mark in /run names the
 * instance that has finished warming, and no other is saved.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/marks.h"
#include "cache/watch_state.h"
#include "lib/child.h"
#include "warm/warm.h"

#define LIST_FOLDER "/var/lib/ramcache"

struct warming {
	struct blockdev cache;
	__u64 instance;
	struct extents wanted;
};

static struct text list_path(const char *name)
{
	return formatted(LIST_FOLDER "/%s.list", name);
}

static struct text mark_path(const char *node, __u64 instance)
{
	return formatted(MARK_FOLDER "/%s.warmed.%llu", node, instance);
}

static bool is_warmed(const struct blockdev *cache)
{
	return !access(mark_path(cache->node, cache_instance(cache)).text, F_OK);
}

static int mark_warmed(const struct warming *warming)
{
	struct text path = mark_path(warming->cache.node, warming->instance);

	if (options.dry_run)
		return 0;
	mkdir(MARK_FOLDER, 0700);
	if (mknod(path.text, S_IFREG | 0600, 0) && errno != EEXIST)
		return fail("cannot make %s: %s", path.text, strerror(errno));
	return 0;
}

int mark_rewarmed(const struct blockdev *cache, __u64 instance)
{
	return mark_warmed(&(struct warming) { .cache = *cache, .instance = instance });
}

static int find_running(struct blockdev *cache, const char *name)
{
	struct text reason;

	if (spec_check_name(name, &reason))
		return fail("%s", reason.text);
	if (!watch_find_cache(cache, name, NULL))
		return fail("the cache %s is not running", name);
	return 0;
}

/* Leaves nothing wanted if there is no more to do. */
static int begin_warming(struct warming *warming, const char *name)
{
	struct text path = list_path(name);
	int error = 0;

	*warming = (struct warming) {};
	if (find_running(&warming->cache, name))
		return -1;
	if (is_warmed(&warming->cache))
		return 0;

	warming->instance = cache_instance(&warming->cache);
	if (!access(path.text, F_OK) || errno != ENOENT)
		error = load_list(&warming->wanted, &warming->cache, path.text);
	/* A bad list is not worth keeping, unlike one that could not be read this time. */
	if (error == -EINVAL || (!error && !warming->wanted.blocks))
		return mark_warmed(warming) || error ? -1 : 0;
	return error;
}

static int finish_warming(const struct warming *warming)
{
	int error = warm_from_list(&warming->cache, &warming->wanted);
	__u64 cached = counter(&warming->cache, "cached_blocks");

	/* An outage leaves it cold, but a few bad sectors must not fix the list for ever. */
	if (!error || (error == -EIO &&
		       cached >= MIN(warming->wanted.blocks, cache_capacity(&warming->cache)) / 2))
		return mark_warmed(warming) || error ? -1 : 0;
	return -1;
}

static int finish_in_child(const struct warming *warming)
{
	struct child child;

	if (child_fork_apart(&child) || child.pid < 0)
		return fail("cannot start a process: %s", strerror(errno));
	close(child.fd);
	if (!child.pid)
		_exit(daemon(0, 0) || finish_warming(warming) ? EXIT_FAILURE : EXIT_SUCCESS);
	return 0;
}

static int warm_listed(const char *name, int (*finish)(const struct warming *warming))
{
	struct warming warming;
	int result = begin_warming(&warming, name);

	if (!result && warming.wanted.blocks)
		result = finish(&warming);
	free(warming.wanted.item);
	return result;
}

int warm_in_background(const char *name)
{
	return warm_listed(name, finish_in_child);
}

int warm_in_foreground(const char *name)
{
	return warm_listed(name, finish_warming);
}

/* The cache of an attach line may be waiting for its volume, or for LVM. */
static bool is_waiting(const char *name)
{
	struct blockdev cache;

	return watch_exists(name) && !watch_find_cache(&cache, name, NULL);
}

int save_if_warmed(const char *name)
{
	struct text path = list_path(name);
	struct blockdev cache;

	if (is_waiting(name)) {
		printf("%s is left as it is: the cache is waiting\n", path.text);
		return 0;
	}
	if (find_running(&cache, name))
		return -1;
	if (!is_warmed(&cache) || !cache_bytes(&cache, "cached_blocks")) {
		printf("%s is left as it is: %s %s\n", path.text, cache.shown,
		       is_warmed(&cache) ? "is empty" : "has not finished warming");
		return 0;
	}
	if (!options.dry_run)
		mkdir(LIST_FOLDER, 0700);
	return save_list(&cache, path.text);
}

int run_auto_warm(char **args)
{
	while (!options.dry_run && is_waiting(args[0]))
		sleep(2);
	return warm_in_foreground(args[0]);
}

int run_auto_save(char **args)
{
	return save_if_warmed(args[0]);
}
