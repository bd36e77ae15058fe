// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "../../../kmod/settings.h"
#include "config/settings.h"
#include "lib/spelling.h"

int settings_add(struct settings *settings, const char *key, const char *value, struct text *reason)
{
	struct setting *setting;
	struct text in_bytes;
	__u64 bytes;

	if (!is_plain(key, MAX_WORD))
		return refuse(reason, "%s cannot be the name of a setting", quote(key).text);
	if (!strcmp(key, "size"))
		key = "cache_size";
	key = setting_known_as(key) ?: key;
	if (!value && !setting_known_as(key))
		return refuse_unknown_word(key, reason);
	if (!value || !*value)
		return refuse(reason, "%s has no value; write %s=VALUE", key, key);
	if (setting_is_size(key)) {
		if (size_parse_memory(value, &bytes, reason))
			return -1;
		in_bytes = size_exact(bytes);
		value = in_bytes.text;
	}
	if (!is_plain(value, MAX_WORD))
		return refuse(reason, "%s cannot be a value of %s; write one word or number",
			      quote(value).text, key);

	for (setting = settings->item; setting < settings->item + settings->count; setting++)
		if (!strcasecmp(setting->key, key))
			return refuse(reason, "%s is given twice", key);
	if (settings->count == MAX_SETTINGS)
		return refuse(reason, "too many settings; the limit is %d", MAX_SETTINGS);

	copy_text(setting->key, sizeof(setting->key), key);
	copy_text(setting->value, sizeof(setting->value), value);
	settings->count++;
	return 0;
}

bool setting_is(const struct setting *setting, const char *key, const char *value)
{
	return !strcasecmp(setting->key, key) && !strcasecmp(setting->value, value);
}

int settings_add_words(struct settings *settings, char **words, struct text *reason)
{
	while (*words) {
		char *list = *words++;

		while (list) {
			char *value = strsep(&list, ",");
			const char *key = strsep(&value, "=");

			/* As after the comma in "mode=writeback, policy=arc". */
			if (!*key && !value)
				continue;
			if (!value && looks_like_size(key))
				return refuse(reason,
					      "%s is not a setting; for the size, write --size %s",
					      quote(key).text, printable(key).text);
			if (!value && !list && *words && !strchr(*words, '='))
				value = *words++;
			if (settings_add(settings, key, value, reason))
				return -1;
		}
	}
	return 0;
}

/* In either case of letters, as in the module. NULL if there is none. */
static const struct rc_setting *find(const char *key)
{
	for (unsigned int id = 0; id < RC_NR_SETTINGS; id++)
		if (!strcasecmp(key, rc_settings[id].name))
			return &rc_settings[id];
	return NULL;
}

const char *known_setting_name(unsigned int index)
{
	return rc_setting_name(index);
}

static void add_text(struct text *to, const char *separator, const char *more)
{
	strlcat(to->text, separator, sizeof(to->text));
	strlcat(to->text, more, sizeof(to->text));
}

struct text known_setting_values(unsigned int index)
{
	const struct rc_setting *known = &rc_settings[index];
	struct text values = {};

	if (known->choice) {
		for (unsigned int i = 0; known->choice(i); i++)
			add_text(&values, i ? ", " : "", known->choice(i));
	} else if (known->is_size) {
		values = size_exact(known->min);
		add_text(&values, " to ", size_exact(known->max).text);
	} else {
		values = formatted("%llu to %llu", known->min, known->max);
	}
	if (known->initial)
		add_text(&values, "; default ", known->initial);
	if (known->is_fixed)
		add_text(&values, "; ", "fixed when the cache is made");
	return values;
}

const char *setting_known_as(const char *key)
{
	return find(key) ? find(key)->name : NULL;
}

bool setting_is_size(const char *key)
{
	return find(key) ? find(key)->is_size : has_suffix(key, "_size");
}

bool setting_is_fixed(const char *key)
{
	return find(key) && find(key)->is_fixed;
}

struct text suggest_key_of(const char *word)
{
	struct rc_error unused;
	u64 index;

	for (unsigned int id = 0; id < RC_NR_SETTINGS; id++) {
		const struct rc_setting *known = &rc_settings[id];

		if (known->choice && !rc_parse_choice("", word, known->choice, &index, &unused))
			return formatted("; did you mean \"%s=%s\"?", known->name,
					 known->choice(index));
	}
	return (struct text) {};
}

struct text suggest_setting(const char *word)
{
	struct text hint = suggest_key_of(word);

	return *hint.text ? hint : suggest(word, rc_setting_name);
}

int refuse_unknown_word(const char *word, struct text *reason)
{
	struct text hint = suggest_setting(word);

	return refuse(reason, "%s is not a setting%s", quote(word).text,
		      *hint.text ? hint.text : "; \"ramcachectl set --help\" lists them");
}

static int configure(struct rc_config *config, const struct setting *setting, struct text *reason)
{
	const struct rc_setting *known = find(setting->key);
	struct rc_error error;

	if (!known)
		return refuse_unknown_word(setting->key, reason);
	if (!rc_config_set(config, known - rc_settings, setting->value, &error))
		return 0;
	return refuse(reason, "%s%s", error.text,
		      known->choice ? suggest(setting->value, known->choice).text : "");
}

int setting_check(const struct setting *setting, struct text *reason)
{
	struct rc_config config;

	return configure(&config, setting, reason);
}

int settings_check_together(const struct settings *settings, __u64 cache_size, struct text *reason)
{
	struct rc_config config;
	struct rc_error error;

	rc_config_init(&config);
	config.value[RC_SET_CACHE_SIZE] = cache_size;
	for (unsigned int i = 0; i < settings->count; i++)
		configure(&config, &settings->item[i], reason);

	/* The module would say it in bytes. */
	if (config.value[RC_SET_MIN_SIZE] > cache_size)
		return refuse(reason, "min_size: %s is above the cache's size; allowed: 0 to %s",
			      size_exact(config.value[RC_SET_MIN_SIZE]).text,
			      size_exact(cache_size).text);
	/* Such a size is reported as what it is, and not as too much for the default shards. */
	if (cache_size > size_of_ram() && !config.value[RC_SET_SHARDS])
		return 0;
	return rc_config_check(&config, &error) ? refuse(reason, "%s", error.text) : 0;
}
