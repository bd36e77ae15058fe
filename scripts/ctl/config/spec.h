/* SPDX-License-Identifier: GPL-2.0 */
/* The cache that the user asks for, on the command line or in ramcachetab. */
#ifndef CTL_SPEC_H
#define CTL_SPEC_H

#include "config/device_spec.h"
#include "config/settings.h"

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
