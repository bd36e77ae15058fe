/* SPDX-License-Identifier: GPL-2.0 */
/* The slow device, and what it takes to send it bios. */
#ifndef RC_IO_ORIGIN_ORIGIN_H
#define RC_IO_ORIGIN_ORIGIN_H

#include <linux/blkdev.h>
#include <linux/device-mapper.h>

#include "../../counters.h"
#include "fence.h"
#include "meter.h"

#define DM_MSG_PREFIX "ramcache"

enum rc_origin_state {
	RC_ORIGIN_PRESENT,
	RC_ORIGIN_GONE,		/* unplugged; it cannot come back as the same disk */
	RC_ORIGIN_CHANGED,	/* the same disk, with another medium or none */
};

struct rc_origin {
	/* The sectors that are cached.  Sector 0 of the cache is @offset. */
	struct block_device *bdev;
	sector_t offset;
	sector_t length;

	/* Sends @bio on behalf of the @caller that was mapped, and in its cgroup. */
	void (*submit_for)(struct bio *caller, struct bio *bio);
	/* Optional.  It was found to be gone or changed.  Any context. */
	void (*lost)(struct rc_origin *origin);

	struct gendisk *disk;
	u64 diskseq;				/* of the medium that is cached */
	unsigned long reported;			/* a bit for each state */
	const char *name;
	struct rc_counters *counters;
	struct workqueue_struct *finish_wq;	/* frees bios, and so never allocates */
	struct bio_set bios;

	struct rc_fences fences ____cacheline_aligned_in_smp;
	atomic_t own_transfers;			/* in flight, with no request to wait for them */
	struct rc_origin_meter meter ____cacheline_aligned_in_smp;
};

/*
 * @origin is zeroed but for its sectors and hooks.  May block.  Returns 0 or
 * -ENOMEM; call rc_origin_exit() either way.
 */
int rc_origin_init(struct rc_origin *origin, struct rc_counters *counters, const char *name);

/* Both wait for the cache's own transfers.  No more may be started. */
void rc_origin_quiesce(struct rc_origin *origin);
void rc_origin_exit(struct rc_origin *origin);

/* The rest suit any context.  Once true, these stay so. */
static __always_inline bool rc_origin_changed(struct rc_origin *origin)
{
	return READ_ONCE(origin->disk->diskseq) != origin->diskseq;
}

static __always_inline bool rc_origin_gone(struct rc_origin *origin)
{
	return test_bit(GD_DEAD, &origin->disk->state);
}

/*
 * The requests that it takes at once.  One more has to sleep for a tag, and is
 * only woken when several are free, so a longer queue keeps it less busy.
 */
static inline unsigned int rc_origin_depth(struct rc_origin *origin)
{
	struct request_queue *queue = bdev_get_queue(origin->bdev);

	return queue_is_mq(queue) ? READ_ONCE(queue->nr_requests) : INT_MAX;
}

/* Also logs, once, what is not as it should be. */
enum rc_origin_state rc_origin_check(struct rc_origin *origin);

/* The origin is gone or changed: fail @bio. */
void rc_origin_refuse(struct rc_origin *origin, struct bio *bio);

#endif
