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

#include "cache/marks.h"
#include "config/tab.h"
#include "dev/blockdev.h"

/* boot.c: whether the line must not start, as its cache would mislead GRUB. Says why. */
bool would_mislead_grub(const struct tab_entry *entry);

/* early.c: whether the initramfs cannot do without @dev. */
bool is_needed_early(const struct blockdev *dev);

/* early.c: whether it lies under /; and whether that, or under a physical volume of its group. */
bool is_under_root(const struct blockdev *dev);
bool is_under_root_group(const struct blockdev *dev);

/* These fail with a message that begins with @where. initramfs.c: */
int check_can_start_early(const struct blockdev *origin, const char *where);

/* references.c: root=, fstab and crypttab must lead to the cache @name and not to @origin. */
int check_root_parameter(const struct blockdev *origin, const char *name, const char *where);
int check_references(const struct blockdev *origin, const char *name, const char *where);

/* references.c: whether those, or LVM's settings, lead only to the cache and never to @origin. */
bool boot_needs_cache(const struct blockdev *origin, const char *name);

#endif
