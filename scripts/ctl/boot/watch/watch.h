/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The option attach of ramcachetab. LVM ends an attached cache whenever it reloads the
 * volume, so a process for each such line watches the volume and brings the cache back.
 */
#ifndef CTL_WATCH_H
#define CTL_WATCH_H

#include "cache/watch_state.h"

/* watch.c: attach now if the volume allows it, and leave a watcher unless there is one. */
int watch_start(const struct tab_entry *entry);

/* attempt.c: attach_volume() and detach_volume(), with their first message in @said. */
int watch_attach(struct blockdev *volume, const struct cache_spec *spec, struct text *said);
int watch_detach(struct blockdev *volume, struct text *said);

#endif
