/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The partitions of an origin, be they the kernel's or mapped by kpartx. A cache has none,
 * and writes to the origin's would pass it by.
 */
#ifndef CTL_PARTITIONS_H
#define CTL_PARTITIONS_H

#include "dev/blockdev.h"

/* The caller frees the items. */
struct blockdev_list partitions_of(const struct blockdev *disk);

/* Finds the largest, which is the one most likely meant. */
bool partitions_find(const struct blockdev *disk, struct blockdev *largest);

/*
 * Have the kernel forget them, or read them again. Neither writes to the disk. Those of a
 * multipath device come back with its next uevent.
 */
int partitions_withdraw(const struct blockdev *disk);
void partitions_restore(const struct blockdev *disk);

#endif
