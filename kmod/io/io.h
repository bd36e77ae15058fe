/* SPDX-License-Identifier: GPL-2.0 */
/* A cache joined to its origin: what the device-mapper hooks send bios to. */
#ifndef RC_IO_IO_H
#define RC_IO_IO_H

#include <linux/blkdev.h>
#include <linux/device-mapper.h>

#include "fence.h"
#include "flusher.h"
#include "streams.h"
#include "writeback.h"

#define DM_MSG_PREFIX "ramcache"

/* A bio is walked without a pause, so longer ones must be split. */
#define RC_MAX_BIO_SECTORS (SZ_8M >> SECTOR_SHIFT)

enum rc_mode {
	RC_WRITETHROUGH,
	RC_WRITEBACK,
	RC_WRITEAROUND,
	RC_PASSTHROUGH,
	RC_NR_MODES
};

/* Of the whole machine. */
enum rc_system_state {
	RC_RUNNING,
	RC_GOING_DOWN,	/* no write is absorbed */
	RC_HIBERNATING,	/* nothing is cached: the image's copy would be out of date */
};

extern enum rc_system_state rc_system_state;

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
	enum rc_mode mode;
	bool ignore_flush;
	bool preflush_errors_lost;		/* see compat.h */
	unsigned long readahead;		/* the largest window, in blocks */
	unsigned long sequential_cutoff;	/* in blocks; 0 is none */

	/* Optional.  Dirty data has begun or ceased to be stuck.  Must not wait for I/O. */
	void (*health_changed)(struct rc_io *io);

	/*
	 * Work on the first two queues may wait for a bio to be freed.  Work on
	 * the third frees them, and so never allocates.
	 */
	struct workqueue_struct *submit_wq;
	struct workqueue_struct *long_wq;	/* or a burst of discards would hold up the rest */
	struct workqueue_struct *finish_wq;
	struct bio_set bios;
	struct shrinker *shrinker;
	struct rc_flusher flusher;

	struct rc_fences fences ____cacheline_aligned_in_smp;
	atomic_t own_transfers;	/* in flight, with no request to wait for them */
	struct rc_writeback writeback;
	struct rc_streams reads, writes;
};

/* The mode in force.  Binding only under a shard's lock, which every change takes afterwards. */
static inline enum rc_mode rc_io_mode(struct rc_io *io)
{
	enum rc_system_state state = READ_ONCE(rc_system_state);
	enum rc_mode mode = READ_ONCE(io->mode);

	if (likely(state == RC_RUNNING))
		return mode;
	if (state == RC_HIBERNATING)
		return RC_PASSTHROUGH;
	return mode == RC_WRITEBACK ? RC_WRITETHROUGH : mode;
}

struct rc_request;

/* These may block. */
int rc_io_init(struct rc_io *io, struct rc_shape shape, u32 nr_shards);
void rc_io_exit(struct rc_io *io);
int rc_io_set_mode(struct rc_io *io, enum rc_mode mode);
int rc_io_resize(struct rc_io *io, unsigned long capacity);
void rc_io_suspend(struct rc_io *io);
void rc_io_hand_over(struct rc_io *from, struct rc_io *to);
void rc_io_abandon(struct rc_io *io, sector_t from);
int rc_io_flush(struct rc_io *io);
int rc_io_drain(struct rc_io *io);
int rc_shrinker_init(struct rc_io *io);
void rc_shrinker_exit(struct rc_io *io);

/*
 * Each ends @bio, now or later, and never waits for I/O.  @request is scratch
 * space that lasts until then.
 */
void rc_submit_read(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_submit_write(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_submit_erase(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_submit_flush(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_refuse_protected(struct rc_io *io, struct bio *bio);

static inline void rc_io_submit(struct rc_io *io, struct bio *bio, struct rc_request *request)
{
	if (likely((bio->bi_opf & (REQ_OP_MASK | REQ_INTEGRITY)) == (__force blk_opf_t)REQ_OP_READ))
		rc_submit_read(io, bio, request);
	else if (bio->bi_opf & REQ_INTEGRITY)
		rc_refuse_protected(io, bio);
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
