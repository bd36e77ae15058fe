// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "config/cmdline.h"

struct text cmdline_value(const char *prefix)
{
	FILE *file = fopen("/proc/cmdline", "re");
	struct text word, value = {};

	if (!file)
		return value;
	while (fscanf(file, "%500s", word.text) == 1)
		if (after_prefix(word.text, prefix))
			copy_text(value.text, sizeof(value.text), word.text + strlen(prefix));
	fclose(file);
	return value;
}

bool cmdline_disables_caches(void)
{
	return !strcmp(cmdline_value("ramcache=").text, "off");
}
