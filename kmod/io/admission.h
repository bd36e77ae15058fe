/* SPDX-License-Identifier: GPL-2.0 */
/* Letting reads pass the cache while nothing is read twice, since copying them is all loss. */
#ifndef RC_IO_ADMISSION_H
#define RC_IO_ADMISSION_H

#include "io.h"

/* Under "auto", as the shadows have it. */
static inline bool rc_sees_no_reuse(struct rc_io *io)
{
	return READ_ONCE(io->cache.estimator.no_reuse) && READ_ONCE(io->cache.shape.automatic);
}

/* There is no reuse, and a read has missed at block @key.  Process context. */
bool rc_may_skip_admission(struct rc_io *io, u64 key);

#endif
