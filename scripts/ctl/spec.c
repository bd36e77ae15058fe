// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "spec.h"

static bool is_plain(const char *word, size_t limit)
{
	size_t length;

	for (length = 0; word[length]; length++)
		if (!isalnum((unsigned char)word[length]) && !strchr("_.-", word[length]))
			return false;
	return length && length <= limit;
}

int spec_check_name(const char *name, struct text *reason)
{
	if (!is_plain(name, MAX_NAME) || strchr(".-", *name))
		return refuse(reason,
			      "%s cannot be a name; use up to %d of a-z A-Z 0-9 _ . - and begin with neither . nor -",
			      quote(name).text, MAX_NAME);
	if (!strcmp(name, "control"))
		return refuse(reason, "\"control\" is device-mapper's own name; choose another");
	return 0;
}

int spec_parse_size(const char *word, __u64 *bytes, struct text *reason)
{
	if (size_parse_memory(word, bytes, reason))
		return -1;
	if (*bytes < MIN_CACHE_SIZE)
		return refuse(reason, "%s is too small; the smallest cache is %s", quote(word).text,
			      size_exact(MIN_CACHE_SIZE).text);
	return 0;
}

/* udev writes the odd characters of a link's name as \xNN. */
static void decode_link_name(char *name)
{
	const char *from = name;

	while (*from) {
		if (after_prefix(from, "\\x") && strspn(from + 2, "0123456789abcdef") >= 2) {
			*name++ = strtoul((char[]) { from[2], from[3], '\0' }, NULL, 16);
			from += 4;
		} else {
			*name++ = *from++;
		}
	}
	*name = '\0';
}

/* blkid prints a value between double quotes, and fstab takes either kind. */
static void strip_quotes(char *value)
{
	size_t length = strlen(value);

	if (length < 2 || !strchr("\"'", *value) || value[length - 1] != *value)
		return;
	memmove(value, value + 1, length - 2);
	value[length - 2] = '\0';
}

int device_spec_parse(struct device_spec *device, const char *word, struct text *reason)
{
	/* These links move to the cache, so they are read as the tags they stand for. */
	static const struct {
		const char *prefix, *tag;
	} forms[] = {
		{ "UUID=", "UUID" },
		{ "LABEL=", "LABEL" },
		{ "PARTUUID=", "PARTUUID" },
		{ "PARTLABEL=", "PARTLABEL" },
		{ "/dev/disk/by-uuid/", "UUID" },
		{ "/dev/disk/by-label/", "LABEL" },
		{ "/dev/disk/by-id/lvm-pv-uuid-", "UUID" },
	};
	const char *value = word;
	size_t i;

	device->tag = NULL;
	for (i = 0; i < ARRAY_SIZE(forms); i++) {
		if (after_prefix(word, forms[i].prefix)) {
			device->tag = forms[i].tag;
			value += strlen(forms[i].prefix);
		}
	}
	if (!copy_text(device->value, sizeof(device->value), value))
		return refuse(reason, "the device %s is too long; the limit is %d bytes",
			      quote(word).text, MAX_DEVICE);
	if (device->tag && *word == '/')
		decode_link_name(device->value);
	else if (device->tag)
		strip_quotes(device->value);
	if (!*device->value)
		return refuse(reason, "%s names no device", quote(word).text);
	return 0;
}

/* Whether a device with this @value for the tag is the one meant. */
bool device_spec_accepts(const struct device_spec *device, const char *value)
{
	if (device->tag && has_suffix(device->tag, "UUID"))
		return !strcasecmp(device->value, value);
	return !strcmp(device->value, value);
}

struct text device_spec_text(const struct device_spec *device)
{
	char whole[MAX_DEVICE + 16];

	snprintf(whole, sizeof(whole), "%s%s%s", device->tag ?: "", device->tag ? "=" : "",
		 device->value);
	return printable(whole);
}

int settings_add(struct settings *settings, const char *key, const char *value,
		 struct text *reason)
{
	struct setting *setting;
	struct text in_bytes;
	__u64 bytes;

	if (!is_plain(key, MAX_WORD))
		return refuse(reason, "%s cannot be the name of a setting", quote(key).text);
	if (!strcmp(key, "size"))
		key = "cache_size";
	if (!value || !*value)
		return refuse(reason, "%s has no value; write %s=VALUE", key, key);
	if (has_suffix(key, "_size") || !strcmp(key, "sequential_cutoff")) {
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
		char *value = *words++;
		const char *key = strsep(&value, "=");

		if (!value && *words)
			value = *words++;
		if (settings_add(settings, key, value, reason))
			return -1;
	}
	return 0;
}
