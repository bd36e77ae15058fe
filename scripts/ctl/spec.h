/* SPDX-License-Identifier: GPL-2.0 */
/* What the user asks for, checked so that every word stays one word wherever it goes. */
#ifndef CTL_SPEC_H
#define CTL_SPEC_H

#include "size.h"

/* Short enough for a unit's name even if systemd has to escape every character. */
#define MAX_NAME	56
#define MAX_DEVICE	255
#define MAX_SETTINGS	32
#define MAX_WORD	63

struct device_spec {
	const char *tag;		/* UUID, LABEL, PARTUUID, PARTLABEL, or NULL for a path */
	char value[MAX_DEVICE + 1];
};

struct setting {
	char key[MAX_WORD + 1];
	char value[MAX_WORD + 1];
};

struct settings {
	unsigned int count;
	struct setting item[MAX_SETTINGS];
};

struct cache_spec {
	char name[MAX_NAME + 1];
	struct device_spec device;
	__u64 size;
	struct settings settings;
	bool read_only;
};

int spec_check_name(const char *name, struct text *reason);
int spec_parse_size(const char *word, __u64 *bytes, struct text *reason);

int device_spec_parse(struct device_spec *device, const char *word, struct text *reason);
bool device_spec_accepts(const struct device_spec *device, const char *value);
struct text device_spec_text(const struct device_spec *device);

/* Which keys and values exist is for the kernel to say. */
int settings_add(struct settings *settings, const char *key, const char *value,
		 struct text *reason);

/* In either case of letters, as the kernel reads them. */
bool setting_is(const struct setting *setting, const char *key, const char *value);

/* From words that are each KEY=VALUE, or KEY and then VALUE. */
int settings_add_words(struct settings *settings, char **words, struct text *reason);

#endif
