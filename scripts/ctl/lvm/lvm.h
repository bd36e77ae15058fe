/* SPDX-License-Identifier: GPL-2.0 */
/* Living beside LVM: asking it, taking its lock, and knowing its volumes. */
#ifndef CTL_LVM_H
#define CTL_LVM_H

#include <libdevmapper.h>

#include "dev/blockdev.h"

/* A volume's device-mapper UUID is "LVM-", the ID of its group, its own, and maybe a suffix. */
#define LVM_GROUP_UUID_LENGTH	36
#define LVM_UUID_LENGTH		68

/* command.c: what "lvm @args" prints, to be freed; NULL if LVM is missing or fails. */
char *lvm_ask(const char *const *args);

/* command.c: LVM's settings with their defaults; NULL if it is missing. */
const struct dm_config_node *lvm_config(void);

/* lock.c */
const char *lvm_lock_folder(void);
bool lvm_is_changing_group_of(const struct blockdev *volume);

/*
 * lock.c: keep LVM off the group of @volume until this process ends. It may
 * have renamed @volume while we waited, so that is read again. Other devices need no lock.
 * Never call this from udev, for which LVM waits with the lock held.
 */
int lvm_lock(struct blockdev *volume);

/* volume.c */
bool lvm_is_volume(const struct blockdev *dev);
bool lvm_lies_on_own_group(const struct blockdev *volume);

/* volume.c: returns -EAGAIN if LVM is moving @volume, and -1 if it is part of another. */
int lvm_check_volume(const struct blockdev *volume);

/* volume.c: the advice to cache the physical volumes under @volume, by name. */
struct text lvm_advise_physical_volumes(const struct blockdev *volume);

/* volume.c: the ID of the group on @dev, as volumes' UUIDs begin; empty if unknown. */
struct text lvm_group_on(const struct blockdev *dev);

/* visibility.c: fails, with the cure, unless LVM uses the cache @name and not @origin. */
int lvm_check_visibility(const struct blockdev *origin, const char *name, const char *where);

/* visibility.c: whether LVM would pass over @origin even if it had no cache @name. */
bool lvm_needs_cache(const struct blockdev *origin, const char *name);

#endif
