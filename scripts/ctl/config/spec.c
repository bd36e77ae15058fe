// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "config/spec.h"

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

bool device_spec_accepts(const struct device_spec *device, const char *value)
{
	if (device->tag && has_suffix(device->tag, "UUID"))
		return !strcasecmp(device->value, value);
	return !strcmp(device->value, value);
}

struct text device_spec_text(const struct device_spec *device)
{
	return printable(formatted("%s%s%s", device->tag ?: "", device->tag ? "=" : "",
				   device->value).text);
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
		return refuse(reason, "%s is too small; the smallest cache is %s%s",
			      quote(word).text, size_exact(MIN_CACHE_SIZE).text,
			      is_number(word) ? ", and a number without a unit is bytes" : "");
	return 0;
}
