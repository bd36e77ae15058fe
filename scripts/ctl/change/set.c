// SPDX-License-Identifier: GPL-2.0
/* ramcachectl set: all of the settings change, or none. */
#include <string.h>

#include "cache/cache.h"
#include "cache/drain.h"
#include "cache/review.h"
#include "change/change.h"

static bool writes_dirty_data(const struct blockdev *cache, const struct setting *setting)
{
	__u64 size;
	struct text unused;

	if (!strcmp(setting->key, "mode"))
		return !setting_is(setting, "mode", "writeback");
	return !strcmp(setting->key, "cache_size") &&
	       !size_parse(setting->value, &size, &unused) &&
	       size < cache_number(cache, ".", "cache_size");
}

static int send_setting(const struct blockdev *cache, const struct setting *setting)
{
	char message[sizeof(*setting)];

	if (setting_is(setting, "mode", "writeback") && check_flushes_arrive(cache))
		return -1;
	/* The kernel would do it unasked, but with no progress shown and no way to interrupt. */
	if (writes_dirty_data(cache, setting) && cache_bytes(cache, "dirty_blocks") &&
	    flush_cache(cache))
		return -1;

	sprintf(message, "%s %s", setting->key, setting->value);
	return send_message(cache, message);
}

/* Growing comes first and shrinking last, so that a new min_size fits either way. */
static void place_size(struct settings *settings, const struct blockdev *cache)
{
	struct setting size = settings->item[settings->count - 1];

	if (writes_dirty_data(cache, &size))
		return;
	memmove(settings->item + 1, settings->item, (settings->count - 1) * sizeof(size));
	settings->item[0] = size;
}

int run_set(char **args)
{
	struct settings wanted = {}, before;
	struct blockdev cache;
	struct text reason;
	unsigned int i;

	if (settings_add_words(&wanted, args + 1, &reason) ||
	    (options.size && settings_add(&wanted, "cache_size", options.size, &reason)))
		return misuse("%s", reason.text);
	if (!wanted.count)
		return misuse("nothing to set; add KEY=VALUE");
	if (cache_find(&cache, args[0]))
		return -1;
	if (options.size)
		place_size(&wanted, &cache);

	if (review_change(&cache, &wanted))
		return -1;

	before = wanted;
	for (i = 0; i < wanted.count; i++) {
		struct setting *old = &before.item[i];

		copy_text(old->value, sizeof(old->value), cache_read(&cache, ".", old->key).text);
	}

	for (i = 0; i < wanted.count; i++) {
		if (send_setting(&cache, &wanted.item[i])) {
			while (i--)
				send_setting(&cache, &before.item[i]);
			return -1;
		}
	}
	return 0;
}
