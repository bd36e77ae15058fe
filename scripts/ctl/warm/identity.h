/* SPDX-License-Identifier: GPL-2.0 */
/* Telling whether a saved list is of this device. A wrong yes costs only time. */
#ifndef CTL_IDENTITY_H
#define CTL_IDENTITY_H

#include "dev/blockdev.h"
#include "warm/saved_list.h"

/* Without @probe it reads nothing from the origin, and leaves ID_CONTENT empty. */
int identity_of(struct identity *identity, const struct blockdev *cache, bool probe);

/* Returns 0, -EINVAL with a @reason if @saved is of another device, or -1 after saying why. */
int identity_check(const struct identity *saved, const struct blockdev *cache, struct text *reason);

#endif
