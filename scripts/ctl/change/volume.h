/* SPDX-License-Identifier: GPL-2.0 */
/* Changing the table of a volume that is in use. */
#ifndef CTL_VOLUME_H
#define CTL_VOLUME_H

#include "dev/mapper.h"

/* Keep other runs of ramcachectl off @volume until this one ends. */
int volume_lock(const struct blockdev *volume);

/* The table of a volume that nobody else is in the middle of changing. Locks our memory. */
int volume_fetch_table(struct table *table, const struct blockdev *volume);

/* Put the loaded table in force. On failure it is dropped, and the old one runs on. */
int volume_swap(const struct blockdev *volume);

/*
 * attach.c and detach.c. Their locks last until the process ends, and @volume is read again
 * once they are held. attach_volume() returns -EAGAIN for an obstacle that passes by itself.
 */
int attach_volume(struct blockdev *volume, const struct cache_spec *spec);
int detach_volume(struct blockdev *volume);

/* attach.c: the checks of attach_volume() on the volume, without its locks. */
int check_can_attach(const struct blockdev *volume);

#endif
