/* SPDX-License-Identifier: GPL-2.0 */
/* The files of a block device in sysfs. @node is the kernel's name for it, such as dm-3. */
#ifndef CTL_SYSFS_H
#define CTL_SYSFS_H

#include <dirent.h>
#include <linux/types.h>

#include "lib/diagnostic.h"

struct folder {
	int count;
	struct dirent **entry;
};

struct text sysfs_path(const char *node, const char *file);
bool sysfs_has(const char *node, const char *file);

/* The first line; empty if the file cannot be read. */
struct text sysfs_read(const char *node, const char *file);
__u64 sysfs_number(const char *node, const char *file);

/* Sorted, with 25 before 100; empty if there is no such folder. */
struct folder sysfs_list(const char *node, const char *name);
struct folder sysfs_list_devices(void);
void folder_free(struct folder *folder);

/* Whether to ask device-mapper too: it answers only root, and knows no copy of sysfs. */
bool can_ask_the_kernel(void);

/* Have udev look at the device again, as after this @action. */
void sysfs_trigger(const char *node, const char *action);

#endif
