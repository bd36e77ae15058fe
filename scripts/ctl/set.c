// SPDX-License-Identifier: GPL-2.0
/* ramcachectl set, flush and drop: messages to a running cache. */
#include "cache.h"
#include "ctl.h"
#include "mapper.h"
#include "range.h"

static int send_message(const struct blockdev *cache, const char *message)
{
	if (options.dry_run)
		printf("would send \"%s\" to %s\n", message, cache->shown);
	else if (mapper_message(cache, message))
		return fail("%s: %s", cache->shown, mapper_reason());
	return 0;
}

static int send_setting(const struct blockdev *cache, const struct setting *setting)
{
	char message[sizeof(*setting)];

	sprintf(message, "%s %s", setting->key, setting->value);
	return send_message(cache, message);
}

static int refuse_key(const struct blockdev *cache, const char *key)
{
	struct folder files = cache_list_folder(cache, ".");

	warnx("%s is not a setting; there are:", quote(key).text);
	for (int i = 0; i < files.count; i++)
		if (cache_has_setting(cache, files.entry[i]->d_name))
			fprintf(stderr, "  %s\n", files.entry[i]->d_name);
	folder_free(&files);
	return -1;
}

int run_set(char **args)
{
	struct settings wanted = {}, before;
	struct blockdev cache;
	struct text reason;
	unsigned int i;

	if (settings_add_words(&wanted, args + 1, &reason) ||
	    (options.size && settings_add(&wanted, "cache_size", options.size, &reason)))
		return fail("%s", reason.text);
	if (!wanted.count)
		return fail("nothing to set; add KEY=VALUE");
	if (cache_find(&cache, args[0]))
		return -1;

	before = wanted;
	for (i = 0; i < wanted.count; i++) {
		struct setting *old = &before.item[i];

		if (!cache_has_setting(&cache, old->key))
			return refuse_key(&cache, old->key);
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

int run_flush(char **args)
{
	struct blockdev cache;

	if (cache_find(&cache, args[0]))
		return -1;
	return options.dry_run ? send_message(&cache, "flush") : drain(&cache, "flush");
}

int run_drop(char **args)
{
	struct blockdev cache;
	struct range range;
	char message[64];

	if (cache_find(&cache, args[0]) || range_from_options(&range, &cache, SECTOR_SIZE))
		return -1;
	sprintf(message, "drop %llu %llu", range.start / SECTOR_SIZE,
		(range.end - range.start) / SECTOR_SIZE);
	return send_message(&cache, message);
}
