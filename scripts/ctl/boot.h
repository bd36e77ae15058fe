/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What start and the udev helper share.
 *
 * udev hides a listed origin and asks systemd for its unit, which runs start.
 * If that fails, a mark tells udev to show the origin after all: better a
 * volume without its cache than a machine that does not boot.
 */
#ifndef CTL_BOOT_H
#define CTL_BOOT_H

#include "tab.h"

#define MARK_FOLDER	"/run/ramcache"

/* Where 63-ramcache.rules links each hidden origin. */
#define ORIGIN_LINKS	"/dev/disk/by-ramcache"

static inline struct text failure_mark(const char *name)
{
	struct text path;

	snprintf(path.text, sizeof(path.text), MARK_FOLDER "/%s.failed", name);
	return path;
}

#endif
