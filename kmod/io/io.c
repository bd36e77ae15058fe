// SPDX-License-Identifier: GPL-2.0
/* Setting up the I/O paths, and changing the mode. */
#include "transfer.h"

/* Enough for I/O to advance when no memory is free. */
#define RC_RESERVED_BIOS 16

static int init_paths(struct rc_io *io)
{
	rc_fences_init(&io->fences);

	io->submit_wq = alloc_workqueue("rc-submit/%s", WQ_MEM_RECLAIM, 0, io->name);
	io->finish_wq = alloc_workqueue("rc-finish/%s", WQ_MEM_RECLAIM, 0, io->name);
	if (!io->submit_wq || !io->finish_wq)
		return -ENOMEM;

	/* The rescuer sends on the bios that one map() has queued when it needs another. */
	return bioset_init(&io->bios, RC_RESERVED_BIOS, offsetof(struct rc_transfer, bio),
			   BIOSET_NEED_BVECS | BIOSET_NEED_RESCUER);
}

/* @io is zeroed but for its origin and name. */
int rc_io_init(struct rc_io *io, const struct rc_policy_ops *policy, unsigned long capacity,
	       u32 nr_shards)
{
	int err = rc_cache_init(&io->cache, policy, capacity, nr_shards) ?: init_paths(io);

	if (err)
		rc_io_exit(io);
	return err;
}

/* Every submitted bio has ended. */
void rc_io_exit(struct rc_io *io)
{
	if (io->submit_wq)
		destroy_workqueue(io->submit_wq);
	if (io->finish_wq)
		destroy_workqueue(io->finish_wq);
	bioset_exit(&io->bios);
	rc_cache_exit(&io->cache);
}

int rc_io_set_mode(struct rc_io *io, enum rc_mode mode)
{
	WRITE_ONCE(io->mode, mode);
	if (mode == RC_PASSTHROUGH)
		rc_cache_drop(&io->cache, 0, io->origin.length);
	return 0;
}
