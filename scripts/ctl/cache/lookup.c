// SPDX-License-Identifier: GPL-2.0
/* From a word on the command line to a volume or a cache. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/watch_state.h"
#include "dev/module.h"

int resolve_volume(struct blockdev *dev, const char *word)
{
	struct device_spec spec;
	struct text reason;

	if (blockdev_by_dm_name(dev, after_prefix(word, "/dev/mapper/") ?: word) ||
	    watch_find_volume(dev, word) || blockdev_by_path(dev, formatted("/dev/%s", word).text))
		return 0;
	if (!strpbrk(word, "/="))
		return fail("a device named %s does not exist; lsblk lists the devices",
			    quote(word).text);
	if (device_spec_parse(&spec, word, &reason))
		return fail("%s", reason.text);
	return resolve_device(dev, &spec);
}

int cache_find(struct blockdev *cache, const char *word)
{
	struct watch_state line;

	if (watch_find_waiting(&line, word))
		return fail("the cache %s is waiting: %s", line.name, watch_reason(&line));
	/* A link by UUID leads to the cache, though as a tag it would mean the origin. */
	if (*word == '/' && blockdev_by_path(cache, word) && is_cache(cache))
		return 0;
	if (!resolve_volume(cache, word)) {
		if (is_cache(cache))
			return 0;
		fail_on(cache, "is not a cache; \"ramcachectl list\" shows the caches");
	}
	note_if_module_is_not_loaded();
	return -1;
}

int cache_select(struct blockdev_list *caches, char **words)
{
	struct blockdev cache;

	*caches = *words ? (struct blockdev_list) {} : cache_list_all();
	/* To a script, an empty report is answer enough. */
	if (!*words && isatty(STDOUT_FILENO))
		note_if_module_is_not_loaded();

	for (; *words; words++) {
		if (cache_find(&cache, *words)) {
			free(caches->item);
			return -1;
		}
		if (!blockdev_list_has(caches, &cache))
			blockdev_list_add(caches, &cache);
	}
	return 0;
}
