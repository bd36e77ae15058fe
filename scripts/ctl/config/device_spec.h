/* SPDX-License-Identifier: GPL-2.0 */
/* A device as the user names it: by a path, or by a tag such as UUID=. */
#ifndef CTL_DEVICE_SPEC_H
#define CTL_DEVICE_SPEC_H

#include "lib/diagnostic.h"

#define MAX_DEVICE	255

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

#endif
