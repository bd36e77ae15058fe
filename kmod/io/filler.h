/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For whom a block is being filled: a cgroup and a class of I/O priority.  A throttle or a
 * scheduler may hold that read back for any length of time, so nobody from another cgroup,
 * or of a higher class, must come to wait for it.
 */
#ifndef RC_IO_FILLER_H
#define RC_IO_FILLER_H

#include <linux/ioprio.h>

#include "../cache/gate.h"
#include "cgroup.h"

#define RC_RANK_BITS 2

/* For the current task, and I/O of priority @ioprio. */
static inline int rc_filler(unsigned short ioprio)
{
	int class = IOPRIO_PRIO_CLASS(ioprio);

	return rc_current_cgroup_id() << RC_RANK_BITS |
	       (class == IOPRIO_CLASS_IDLE ? 0 : class == IOPRIO_CLASS_RT ? 2 : 1);
}

/* May I/O of @filler's kind wait for @block, which is being filled? */
static inline bool rc_may_await_fill(struct rc_block *block, int filler)
{
	int other = rc_block_filler(block);

	return other >> RC_RANK_BITS == filler >> RC_RANK_BITS && other >= filler;
}

#endif
