// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "dev/sysfs.h"
#include "lib/options.h"

struct text sysfs_path(const char *node, const char *file)
{
	struct text path;

	if (snprintf(path.text, sizeof(path.text), "%s/sys/class/block/%s/%s",
		     options.sysroot ?: "", node, file) >= (int)sizeof(path.text))
		path.text[0] = '\0';
	return path;
}

bool sysfs_has(const char *node, const char *file)
{
	return !access(sysfs_path(node, file).text, F_OK);
}

struct text sysfs_read(const char *node, const char *file)
{
	FILE *stream = fopen(sysfs_path(node, file).text, "re");
	struct text line;

	if (!stream || !fgets(line.text, sizeof(line.text), stream))
		line.text[0] = '\0';
	if (stream)
		fclose(stream);
	line.text[strcspn(line.text, "\n")] = '\0';
	return line;
}

__u64 sysfs_number(const char *node, const char *file)
{
	return strtoull(sysfs_read(node, file).text, NULL, 10);
}

static int is_visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

struct folder sysfs_list(const char *node, const char *name)
{
	struct folder folder = {};

	folder.count = scandir(sysfs_path(node, name).text, &folder.entry, is_visible, versionsort);
	return folder.count < 0 ? (struct folder) {} : folder;
}

struct folder sysfs_list_devices(void)
{
	return sysfs_list(".", ".");
}

void folder_free(struct folder *folder)
{
	while (folder->count)
		free(folder->entry[--folder->count]);
	free(folder->entry);
}

bool can_ask_the_kernel(void)
{
	return !geteuid() && !options.sysroot;
}

void sysfs_trigger(const char *node, const char *action)
{
	FILE *uevent = fopen(sysfs_path(node, "uevent").text, "we");

	if (!uevent)
		return;
	fputs(action, uevent);
	fclose(uevent);
}
