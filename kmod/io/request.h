/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A caller's bio that takes more than the hit path.
 *
 * One context at a time walks the bio from front to back.  When it meets a busy
 * block it leaves the request with that block and returns, and a worker takes
 * up the walk later.  It sends off all the I/O it has gathered before that, so
 * no request holds one block while it waits for another.
 */
#ifndef RC_IO_REQUEST_H
#define RC_IO_REQUEST_H

#include "io.h"
#include "origin/transfer.h"

/* A request of up to this many blocks has room for one transfer, and need not allocate it. */
#define RC_BUILT_IN_BLOCKS 4

struct rc_request {
	struct rc_io *io;
	struct bio *bio;
	struct bvec_iter iter;		/* what is left to walk */
	struct rc_transfer *gathered;	/* not yet sent */
	atomic_t pending;		/* transfers, and one for the walk */
	blk_status_t status;
	bool nowait;			/* the walk may not sleep */

	/* Counted at the end, because after BLK_STS_AGAIN a write is all done again. */
	u32 outcomes[RC_NR_OUTCOMES];

	void (*walk)(struct rc_request *request);
	struct rc_waiter waiter;
	struct work_struct work;

	union {
		struct {	/* reads */
			u64 next_uncounted;
			u64 missing_ahead;	/* a block that was seen to be */
			u64 start_ns;	/* 0 unless it is timed */
			bool widened;	/* asked the origin for more than the caller did */
			bool waited;	/* for the origin, or for a busy block */
			bool no_fill;
			bool may_load_rest;	/* before it waits for a block */
			bool bouncing_pays;
			bool bounces;	/* what passes the cache, so that it can be bridged */
			bool rounds;	/* its fills out to whole holes */
			u16 bridge;	/* the most blocks that it reads across */
			u16 after;	/* blocks by which to widen it */
			enum rc_reason reason;
			int filler;
		};
		struct rc_fence fence;	/* writes past the cache */
		struct rc_flush flush;
		struct rc_throttled throttled;
	};

	struct rc_transfer built_in;	/* free while its origin is NULL */
	struct bio_vec built_in_segments[RC_BUILT_IN_BLOCKS];
};

/* What became of one step of a walk. */
enum rc_step {
	RC_STEP_DONE,		/* served from the cache or into it */
	RC_STEP_BUSY,		/* must wait for the block */
	RC_STEP_TRANSFER,	/* the block is marked busy, and its I/O is to be sent */
	RC_STEP_BYPASS,		/* must go past the cache */
	RC_STEP_COMPRESSED,	/* must be decompressed */
};

static inline void rc_request_init(struct rc_request *request, struct rc_io *io, struct bio *bio,
				   void (*walk)(struct rc_request *request))
{
	request->io = io;
	request->bio = bio;
	request->iter = bio->bi_iter;
	request->gathered = NULL;
	atomic_set(&request->pending, 1);
	request->status = BLK_STS_OK;
	request->nowait = bio->bi_opf & REQ_NOWAIT;
	memset(request->outcomes, 0, sizeof(request->outcomes));
	request->walk = walk;
	request->built_in.origin = NULL;
}

/* The number of blocks that the rest of the walk touches. */
static inline unsigned int rc_request_blocks_left(const struct rc_request *request)
{
	sector_t start = request->iter.bi_sector;

	return rc_key_of(bio_end_sector(request->bio) - 1) - rc_key_of(start) + 1;
}

/* The flags that a request to the origin takes over from the caller's. */
static inline blk_opf_t rc_request_opf(const struct rc_request *request)
{
	return (request->bio->bi_opf & (REQ_OP_MASK | REQ_SYNC | REQ_META | REQ_PRIO | REQ_IDLE |
					REQ_BACKGROUND | REQ_FUA | REQ_PREFLUSH | REQ_NOUNMAP |
					REQ_SWAP)) |
	       (request->nowait ? REQ_NOWAIT : 0);
}

/* Go on with the walk in a worker.  Any context.  The caller must not touch @request again. */
void rc_request_defer(struct rc_request *request);

/*
 * The block at @cursor is busy.  Returns true if the request now waits for it,
 * and is out of the caller's hands.  Otherwise the caller must send what it has gathered
 * and try the block again.
 */
bool rc_request_wait(struct rc_request *request, struct rc_cursor *cursor);

/*
 * Send the gathered transfer, and start an empty one with room for @segments.
 * Fails the request, and returns false, if that would mean waiting and it may not.
 */
bool rc_request_start(struct rc_request *request, sector_t start, unsigned int segments,
		      void (*finish)(struct rc_transfer *transfer));

/* Add @sectors of a block to the gathered transfer, or start a new one.  Fails likewise. */
bool rc_request_gather(struct rc_request *request, struct page *page, sector_t start,
		       unsigned int sectors, void (*finish)(struct rc_transfer *transfer));

/* Start a transfer of the caller's own pages, where the walk stands.  Fails likewise. */
bool rc_request_start_bypass(struct rc_request *request,
			     void (*finish)(struct rc_transfer *transfer));

/* The last thing that finish() does with a request's transfer. */
void rc_request_end_transfer(struct rc_transfer *transfer);

/* Drop the hold of the walk or of a transfer.  The last one ends the bio.  Any context. */
void rc_request_put(struct rc_request *request);

void __rc_request_send_gathered(struct rc_request *request);

/* Send the gathered transfer in the root cgroup, where nothing throttles it. */
void rc_request_send_gathered_as_root(struct rc_request *request);

static inline void rc_request_send_gathered(struct rc_request *request)
{
	if (request->gathered)
		__rc_request_send_gathered(request);
}

#endif
