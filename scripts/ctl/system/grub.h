/* SPDX-License-Identifier: GPL-2.0 */
/*
 * GRUB's tools follow only linear tables, and take a cache for a whole disk. With one under
 * /boot, grub-install succeeds and leaves out the modules that find /boot at the next boot.
 */
#ifndef CTL_GRUB_H
#define CTL_GRUB_H

#include "dev/blockdev.h"

/* These fail, with the cure, if a cache would mislead GRUB. @where begins the message. */
int grub_check_origin(const struct blockdev *origin, const char *where);
int grub_check_volume(const struct blockdev *volume, const char *where);

#endif
