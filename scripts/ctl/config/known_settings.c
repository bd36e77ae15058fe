// SPDX-License-Identifier: GPL-2.0
#include "../../../kmod/settings.h"
#include "config/known_settings.h"
#include "lib/spelling.h"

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
