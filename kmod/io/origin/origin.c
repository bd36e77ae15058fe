// SPDX-License-Identifier: GPL-2.0
/* Setting up and stopping the way to the origin, and noticing that it is lost. */
#include "../../compat.h"
#include "transfer.h"

/* Enough for I/O to advance when no memory is free. */
#define RC_RESERVED_BIOS 16

int rc_origin_init(struct rc_origin *origin, struct rc_counters *counters, const char *name)
{
	rc_fences_init(&origin->fences, origin->length);
	rc_origin_meter_init(&origin->meter, origin->bdev);
	origin->disk = origin->bdev->bd_disk;
	origin->diskseq = READ_ONCE(origin->disk->diskseq);
	origin->name = name;
	origin->counters = counters;
	origin->finish_wq = alloc_workqueue("rc-finish/%s", WQ_MEM_RECLAIM | WQ_PERCPU, 0, name);
	if (!origin->finish_wq)
		return -ENOMEM;

	/* The rescuer sends on the bios that one map() has queued when it needs another. */
	return bioset_init(&origin->bios, RC_RESERVED_BIOS, offsetof(struct rc_transfer, bio),
			   BIOSET_NEED_BVECS | BIOSET_NEED_RESCUER);
}

void rc_origin_quiesce(struct rc_origin *origin)
{
	might_sleep();
	wait_var_event(&origin->own_transfers, !atomic_read_acquire(&origin->own_transfers));
}

void rc_origin_exit(struct rc_origin *origin)
{
	rc_origin_quiesce(origin);
	if (origin->finish_wq)
		destroy_workqueue(origin->finish_wq);
	bioset_exit(&origin->bios);
}

enum rc_origin_state rc_origin_check(struct rc_origin *origin)
{
	enum rc_origin_state state = rc_origin_changed(origin) ? RC_ORIGIN_CHANGED :
				     rc_origin_gone(origin) ? RC_ORIGIN_GONE : RC_ORIGIN_PRESENT;

	if (state == RC_ORIGIN_PRESENT || test_and_set_bit(state, &origin->reported))
		return state;

	DMERR("%s: %pg %s", origin->name, origin->bdev,
	      state == RC_ORIGIN_GONE ? "is gone; writes fail from now on" :
					"has changed its medium; all I/O fails from now on");
	if (origin->lost)
		origin->lost(origin);
	return state;
}

void rc_origin_refuse(struct rc_origin *origin, struct bio *bio)
{
	rc_origin_check(origin);
	bio_io_error(bio);
}
