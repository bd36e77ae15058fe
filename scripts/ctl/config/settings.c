// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "config/known_settings.h"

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
