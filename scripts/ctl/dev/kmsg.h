/* SPDX-License-Identifier: GPL-2.0 */
/* Device-mapper gives its reason for a refusal only to the kernel's log. */
#ifndef CTL_KMSG_H
#define CTL_KMSG_H

#include "dev/blockdev.h"

/* Returns a descriptor at the log's end, or -1, which kmsg_find_reason() accepts. */
int kmsg_open(void);

/* Leaves @reason alone if nothing has been logged about @dev since. */
void kmsg_find_reason(int log, const struct blockdev *dev, struct text *reason);

#endif
