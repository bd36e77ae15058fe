// SPDX-License-Identifier: GPL-2.0
/* Reading ramcachetab from disk, and the kernel's command line, which can overrule it. */
#include <errno.h>
#include <string.h>

#include "config/tab.h"

static void print_problem(const void *path, unsigned int line, const char *problem)
{
	if (path && line)
		alert("%s:%u: %s", printable(path).text, line, problem);
	else if (path)
		alert("%s: %s", printable(path).text, problem);
}

const struct tab *tab_load(const char *path, bool quiet)
{
	/* One byte over, so that the parser sees a file that is too long. */
	static char text[TAB_MAX_BYTES + 1];
	static struct tab tab;
	const char *report_as = quiet ? NULL : path;
	FILE *file = fopen(path, "re");
	size_t length = file ? fread(text, 1, sizeof(text), file) : 0;
	int error = !file || ferror(file) ? errno : 0;

	if (file)
		fclose(file);
	tab_parse(&tab, text, error ? 0 : length, print_problem, report_as);
	if (error && (error != ENOENT || strcmp(path, TAB_PATH))) {
		tab.nr_problems++;
		print_problem(report_as, 0, strerror(error));
	}
	return &tab;
}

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
