// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cache/cache.h"
#include "cache/review.h"
#include "config/settings.h"
#include "dev/module.h"
#include "lib/spelling.h"

/* @where begins each message: it is empty, or names a line of ramcachetab. */

/* The value of a size among @settings, or @otherwise. */
static __u64 size_among(const struct settings *settings, const char *key, __u64 otherwise)
{
	struct text unused;

	for (unsigned int i = 0; i < settings->count; i++)
		if (!strcmp(settings->item[i].key, key))
			size_parse(settings->item[i].value, &otherwise, &unused);
	return otherwise;
}

/* The RAM that the running caches will not give back. */
static __u64 reserved_ram(void)
{
	struct blockdev_list caches = cache_list_all();
	__u64 sum = 0;

	for (int i = 0; i < caches.count; i++)
		sum += cache_number(&caches.item[i], ".", "min_size");
	free(caches.item);
	return sum;
}

static bool leaves_little_ram(__u64 reserved)
{
	return reserved > size_of_ram() / 4 * 3;
}

bool min_size_is_risky(const struct blockdev *cache)
{
	return cache_number(cache, ".", "min_size") && leaves_little_ram(reserved_ram());
}

/* Other caches keep @reserved bytes. */
static void warn_of_risks(const struct settings *settings, __u64 reserved, const char *where)
{
	__u64 min_size = size_among(settings, "min_size", 0), ram = size_of_ram();

	for (unsigned int i = 0; i < settings->count; i++)
		if (!strcmp(settings->item[i].key, "unsafe_ignore_flush") &&
		    strtoull(settings->item[i].value, NULL, 10) == 1)
			warning(where,
				"with unsafe_ignore_flush=1, a crash or power failure loses synced data and can corrupt the volume; use it for scratch data only");

	reserved += min_size;
	if (min_size && leaves_little_ram(reserved))
		warning(where,
			"min_size%s leaves only %s of this machine's %s of RAM, so programs may be killed for lack of memory",
			reserved > min_size ? ", with that of the other caches," : "",
			size_rounded(reserved < ram ? ram - reserved : 0).text,
			size_rounded(ram).text);
}

static int check_ram(__u64 size, bool is_error, const char *where)
{
	if (size <= size_of_ram())
		return 0;
	alert("%s%scache_size: %s is more than this machine's RAM; allowed: %s to %s", where,
	      is_error ? "" : "warning: ", size_rounded(size).text,
	      size_exact(MIN_CACHE_SIZE).text, size_exact(size_of_ram() >> 20 << 20).text);
	return is_error ? -1 : 0;
}

static bool is_tab_flag(const char *word)
{
	for (unsigned int i = 0; tab_flag_name(i); i++)
		if (!strcmp(word, tab_flag_name(i)))
			return true;
	return false;
}

/* As suggest(), for an unknown key that is unlikely to be a newer module's. */
static struct text suggest_for_key(const struct setting *setting, bool in_tab)
{
	struct text hint = suggest_setting(setting->key), by_value = suggest_key_of(setting->value);

	if (!*hint.text && in_tab)
		hint = suggest(setting->key, tab_flag_name);
	/* Any setting might take these two. */
	if (!strcasecmp(setting->value, "auto") || !strcasecmp(setting->value, "none"))
		return hint;
	/* Where they name different settings, the value tells more: cache_mode is no cache_size. */
	return strncmp(hint.text, by_value.text, strcspn(by_value.text, "=")) ? by_value : hint;
}

/* Unless the cache is to run @here, a key like none that we know may be a newer module's. */
static int check_settings(const struct cache_spec *spec, bool here, const char *where)
{
	struct text reason;
	int result = 0;

	for (unsigned int i = 0; i < spec->settings.count; i++) {
		const struct setting *setting = &spec->settings.item[i];
		struct text hint = suggest_for_key(setting, *where);
		bool known = setting_known_as(setting->key);

		if (*where && is_tab_flag(setting->key))
			result = fail("%s%s takes no value; write just \"%s\", or leave it out",
				      where, setting->key, setting->key);
		else if (!known && *hint.text)
			result = fail("%s%s is not a setting%s", where, quote(setting->key).text,
				      hint.text);
		else if (!known && !here)
			warning(where,
				"%s is not a setting of this version; only a module that has it will start the cache",
				quote(setting->key).text);
		else if (setting_check(setting, &reason))
			result = fail("%s%s", where, reason.text);
	}
	if (settings_check_together(&spec->settings, spec->size, &reason))
		result = fail("%s%s", where, reason.text);
	return result;
}

static int review_for_now(const struct cache_spec *spec, const char *where)
{
	if (check_settings(spec, true, where) || check_ram(spec->size, true, where))
		return -1;
	warn_of_risks(&spec->settings, reserved_ram(), where);
	/* A real run finds that out for itself. */
	if (options.dry_run)
		warn_if_module_is_missing();
	return 0;
}

static int check_change(const struct blockdev *cache, const struct setting *change)
{
	bool exists = cache_has_setting(cache, change->key);
	struct text reason;

	/* A newer module is the judge of its own new settings. */
	if (exists && !setting_known_as(change->key))
		return 0;
	if (setting_check(change, &reason))
		return fail("%s", reason.text);
	if (!exists)
		return fail_old_module(formatted("have the setting %s", change->key).text);
	if (setting_is_fixed(change->key) &&
	    strcmp(change->value, cache_read(cache, ".", change->key).text))
		return fail("%s cannot be set on a live device; create the cache anew",
			    change->key);
	return 0;
}

int review_change(const struct blockdev *cache, const struct settings *changes)
{
	__u64 size = size_among(changes, "cache_size", cache_number(cache, ".", "cache_size"));
	struct settings after = *changes;
	struct text reason;
	int result = 0;

	for (unsigned int i = 0; i < changes->count; i++)
		result |= check_change(cache, &changes->item[i]);
	if (result || check_ram(size_among(changes, "cache_size", 0), true, ""))
		return -1;

	/* A key that is among the changes already is not added again. */
	for (unsigned int i = 0; known_setting_name(i); i++)
		settings_add(&after, known_setting_name(i),
			     cache_read(cache, ".", known_setting_name(i)).text, &reason);
	if (settings_check_together(&after, size, &reason))
		return fail("%s", reason.text);

	warn_of_risks(changes, reserved_ram() - cache_number(cache, ".", "min_size"), "");
	return 0;
}

bool tab_is_for_this_machine(void)
{
	struct stat given, own;

	return !strcmp(options.tab, TAB_PATH) ||
	       (!stat(options.tab, &given) && !stat(TAB_PATH, &own) &&
		given.st_dev == own.st_dev && given.st_ino == own.st_ino);
}

struct text place_of(const struct tab_entry *entry)
{
	return formatted("%s:%u: ", printable(options.tab).text, entry->line);
}

int review_tab(const struct tab *tab)
{
	bool here = tab_is_for_this_machine();
	__u64 reserved = 0;
	int result = 0;

	for (const struct tab_entry *entry = tab->entry; entry < tab->entry + tab->count; entry++) {
		const struct cache_spec *spec = &entry->spec;
		struct text where = place_of(entry);

		if (check_settings(spec, here, where.text) ||
		    check_ram(spec->size, here, where.text)) {
			result = -1;
			continue;
		}
		warn_of_risks(&spec->settings, reserved, where.text);
		if (!entry->noauto)
			reserved += size_among(&spec->settings, "min_size", 0);
	}
	if (tab->count && here)
		warn_if_module_is_missing();
	return result;
}

int review_start(const struct tab_entry *entry)
{
	if (options.dry_run)
		return review_for_now(&entry->spec, place_of(entry).text);

	/* At boot the module decides, since it may be newer than this program. */
	warn_of_risks(&entry->spec.settings, reserved_ram(), place_of(entry).text);
	return 0;
}

int spec_from_command_line(struct cache_spec *spec, char **setting_words)
{
	struct settings given = {};
	const char *size = NULL;
	struct text reason;

	if ((options.size && settings_add(&given, "cache_size", options.size, &reason)) ||
	    settings_add_words(&given, setting_words, &reason))
		return misuse("%s", reason.text);

	for (unsigned int i = 0; i < given.count; i++) {
		if (!strcmp(given.item[i].key, "cache_size"))
			size = given.item[i].value;
		else
			spec->settings.item[spec->settings.count++] = given.item[i];
	}
	if (!size)
		return misuse("the size is missing; add --size, such as --size 2G or --size 25%%");
	if (spec_parse_size(size, &spec->size, &reason))
		return misuse("%s", reason.text);
	spec->read_only = options.read_only;
	return review_for_now(spec, "");
}
