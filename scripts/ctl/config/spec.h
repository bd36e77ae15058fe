/* SPDX-License-Identifier: GPL-2.0 */
/* The cache that the user asks for, on the command line or in ramcachetab. */
#ifndef CTL_SPEC_H
#define CTL_SPEC_H

#include "config/settings.h"

#define MAX_DEVICE	255

/* A device as the user names it: by a path, or by a tag such as UUID=. */
struct device_spec {
	const char *tag;		/* UUID, LABEL, PARTUUID, PARTLABEL, or NULL for a path */
	char value[MAX_DEVICE + 1];
};

/* Returns 0, or -1 with a @reason. The device need not exist. */
int device_spec_parse(struct device_spec *device, const char *word, struct text *reason);

/* Whether a device with this @value for the tag is the one meant. */
bool device_spec_accepts(const struct device_spec *device, const char *value);

/* Printable, as TAG=VALUE or as the path. */
struct text device_spec_text(const struct device_spec *device);

/* Short enough for a unit's name even if systemd has to escape every character. */
#define MAX_NAME	56

struct cache_spec {
	char name[MAX_NAME + 1];
	struct device_spec device;
	__u64 size;
	struct settings settings;
	bool read_only;
};

/* These return 0, or -1 with a @reason. */
int spec_check_name(const char *name, struct text *reason);
int spec_parse_size(const char *word, __u64 *bytes, struct text *reason);

#endif
