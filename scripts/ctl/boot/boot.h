/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The commands that put ramcachetab into action.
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

/* start.c: whether the line must not start, as its cache would mislead GRUB. Says why. */
bool would_mislead_grub(const struct tab_entry *entry);

/* initramfs.c: fails with a message that begins with @where. */
int check_can_start_early(const struct blockdev *origin, const char *where);

int run_start(char **args);
int run_stop(char **args);
int run_check(char **args);
int run_generate_units(char **args);
int run_coldplug(char **args);
int run_udev_properties(char **args);
int run_initramfs_tab(char **args);
int run_initramfs_start(char **args);
int run_initramfs_give_up(char **args);

#endif
