/* SPDX-License-Identifier: GPL-2.0 */
/* The part of a device that --offset and --length name. */
#ifndef CTL_RANGE_H
#define CTL_RANGE_H

#include "dev/blockdev.h"

#define SECTOR_SIZE 512

/* In bytes. */
struct range {
	__u64 start, end;
};

/* Widened to multiples of @unit, but not past the end of @dev. */
int range_from_options(struct range *range, const struct blockdev *dev, unsigned int unit);

#endif
