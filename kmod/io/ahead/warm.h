/* SPDX-License-Identifier: GPL-2.0 */
/* Filling the cache on request, without getting in anybody's way. */
#ifndef RC_IO_AHEAD_WARM_H
#define RC_IO_AHEAD_WARM_H

#include "../io.h"

/* A range of sectors, which is not empty. */
struct rc_range {
	sector_t start;
	sector_t end;
};

/*
 * Read the absent blocks of all @ranges, as if they had been missed but without counting
 * that, and wait for them.  Returns 0, -EIO if the origin failed any, -ENOMEM, or -EBUSY if
 * it gave up because @stop had become true.  The device is not suspended meanwhile.
 */
int rc_warm(struct rc_io *io, const struct rc_range *ranges, unsigned int count, const bool *stop);

#endif
