/* SPDX-License-Identifier: GPL-2.0 */
/* The I/O cgroup of a task, and of a bio. */
#ifndef RC_IO_CGROUP_H
#define RC_IO_CGROUP_H

#include <linux/bio.h>
#include <linux/cgroup.h>

#ifdef CONFIG_BLK_CGROUP
#include <linux/blk-cgroup.h>

/*
 * Never 0.  Device-mapper does not show a target the cgroup of a bio, so reads
 * go by the task that submits them.
 */
static inline int rc_current_cgroup_id(void)
{
	int id;

	/* Cheaper than rcu_read_lock(), and holds off a grace period just as well. */
	preempt_disable();
	id = task_css_check(current, io_cgrp_id, true)->id;
	preempt_enable();
	return id;
}

static inline void rc_bio_set_root_cgroup(struct bio *bio)
{
	bio_associate_blkg_from_css(bio, blkcg_root_css);
}
#else
static inline int rc_current_cgroup_id(void)
{
	return 1;
}

static inline void rc_bio_set_root_cgroup(struct bio *bio)
{
}
#endif

#endif
