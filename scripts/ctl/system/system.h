/* SPDX-License-Identifier: GPL-2.0 */
/* What this machine needs in order to boot, and which caches would get in the way. */
#ifndef CTL_SYSTEM_H
#define CTL_SYSTEM_H

#include "dev/blockdev.h"

/* grub.c: fail, with the cure, if a cache would mislead GRUB. @where begins the message. */
int grub_check_origin(const struct blockdev *origin, const char *where);
int grub_check_volume(const struct blockdev *volume, const char *where);

/* early.c: whether the initramfs cannot do without @dev. */
bool is_needed_early(const struct blockdev *dev);

/* early.c: whether @dev lies under /. */
bool is_under_root(const struct blockdev *dev);

/* early.c: whether @dev lies under /, or under a physical volume of the root's group. */
bool is_under_root_group(const struct blockdev *dev);

/* references.c: root=, fstab and crypttab must lead to the cache @name and not to @origin. */
int check_root_parameter(const struct blockdev *origin, const char *name, const char *where);
int check_references(const struct blockdev *origin, const char *name, const char *where);

/* references.c: whether root=, fstab, crypttab or LVM lead to the cache and never to @origin. */
bool boot_needs_cache(const struct blockdev *origin, const char *name);

#endif
