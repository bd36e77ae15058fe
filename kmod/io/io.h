/* SPDX-License-Identifier: GPL-2.0 */
/* A cache joined to its origin: what the device-mapper hooks send bios to. */
#ifndef RC_IO_IO_H
#define RC_IO_IO_H

#include <linux/blkdev.h>
#include <linux/workqueue.h>

#include "../cache/cache.h"
#include "fence.h"

/* A bio is walked without a pause, so longer ones must be split. */
#define RC_MAX_BIO_SECTORS (SZ_8M >> SECTOR_SHIFT)

enum rc_mode {
	RC_WRITETHROUGH,
	RC_WRITEAROUND,
	RC_PASSTHROUGH,
	RC_NR_MODES
};

/* The sectors of a block device that are cached.  Sector 0 of the cache is @offset. */
struct rc_origin {
	struct block_device *bdev;
	sector_t offset;
	sector_t length;
};

struct rc_io {
	struct rc_cache cache;
	struct rc_origin origin;
	const char *name;	/* for the log */
	enum rc_mode mode;	/* binding only when read under a shard's lock */

	/*
	 * Work on the first queue may wait for a bio to be freed.  Work on the
	 * second frees them, and so never allocates.
	 */
	struct workqueue_struct *submit_wq;
	struct workqueue_struct *finish_wq;
	struct bio_set bios;

	struct rc_fences fences ____cacheline_aligned_in_smp;
};

struct rc_request;

/* These may block. */
int rc_io_init(struct rc_io *io, const struct rc_policy_ops *policy, unsigned long capacity,
	       u32 nr_shards);
void rc_io_exit(struct rc_io *io);
int rc_io_set_mode(struct rc_io *io, enum rc_mode mode);
int rc_io_flush(struct rc_io *io);

/*
 * Each ends @bio, now or later, and never waits for I/O.  @request is scratch
 * space that lasts until then.
 */
void rc_submit_read(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_submit_write(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_submit_erase(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_submit_flush(struct rc_io *io, struct bio *bio, struct rc_request *request);

static inline void rc_io_submit(struct rc_io *io, struct bio *bio, struct rc_request *request)
{
	if (likely(bio_op(bio) == REQ_OP_READ))
		rc_submit_read(io, bio, request);
	else if (bio->bi_opf & REQ_PREFLUSH)	/* device-mapper sends any data separately */
		rc_submit_flush(io, bio, request);
	else if (bio_op(bio) == REQ_OP_WRITE)
		rc_submit_write(io, bio, request);
	else if (bio_op(bio) == REQ_OP_DISCARD || bio_op(bio) == REQ_OP_WRITE_ZEROES)
		rc_submit_erase(io, bio, request);
	else
		bio_io_error(bio);
}

#endif
