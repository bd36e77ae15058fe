// SPDX-License-Identifier: GPL-2.0
/* Pausing, resuming and ending a request, and the transfers that it sends. */
#include "../cache/range.h"
#include "cgroup.h"
#include "request.h"

static void resume_walk(struct work_struct *work)
{
	struct rc_request *request = container_of(work, struct rc_request, work);

	request->nowait = false;
	request->walk(request);
}

void rc_request_defer(struct rc_request *request)
{
	bool is_long = rc_key_of(bio_sectors(request->bio)) >= RC_SHORT_RANGE_BLOCKS;

	INIT_WORK(&request->work, resume_walk);
	queue_work(is_long ? request->io->long_wq : request->io->submit_wq, &request->work);
}

static void wake_request(struct rc_waiter *waiter, struct rc_cursor *cursor)
{
	rc_request_defer(container_of(waiter, struct rc_request, waiter));
}

bool rc_request_wait(struct rc_request *request, struct rc_cursor *cursor)
{
	if (request->gathered)
		return false;

	request->waiter.wake = wake_request;
	rc_cursor_wait(cursor, &request->waiter);
	return true;
}

static __always_inline struct rc_transfer *take_gathered(struct rc_request *request)
{
	struct rc_transfer *transfer = request->gathered;

	request->gathered = NULL;
	transfer->owner = request;
	atomic_inc(&request->pending);
	return transfer;
}

void __rc_request_send_gathered(struct rc_request *request)
{
	rc_transfer_submit(take_gathered(request), request->bio);
}

void rc_request_send_gathered_as_root(struct rc_request *request)
{
	rc_bio_set_root_cgroup(&request->gathered->bio);
	rc_transfer_submit(take_gathered(request), NULL);
}

/* Of several failures any one will do: even a retry meets the others again. */
static void fail_request(struct rc_request *request, blk_status_t status)
{
	WRITE_ONCE(request->status, status);
}

static struct rc_transfer *new_transfer(struct rc_request *request, sector_t start,
					unsigned int segments,
					void (*finish)(struct rc_transfer *transfer))
{
	struct rc_origin *origin = &request->io->origin;
	struct bio *bio = &request->built_in.bio;

	if (segments > RC_BUILT_IN_BLOCKS || request->built_in.origin)
		return rc_transfer_alloc(origin, rc_request_opf(request), start, segments, finish);

	bio_init(bio, origin->bdev, request->built_in_segments, RC_BUILT_IN_BLOCKS,
		 rc_request_opf(request));
	return rc_transfer_init(origin, bio, start, finish);
}

bool rc_request_start(struct rc_request *request, sector_t start, unsigned int segments,
		      void (*finish)(struct rc_transfer *transfer))
{
	rc_request_send_gathered(request);
	request->gathered = new_transfer(request, start, segments, finish);
	if (request->gathered)
		request->gathered->caller = request->iter;
	else
		fail_request(request, BLK_STS_AGAIN);
	return request->gathered;
}

bool rc_request_gather(struct rc_request *request, struct page *page, sector_t start,
		       unsigned int sectors, void (*finish)(struct rc_transfer *transfer))
{
	struct rc_transfer *transfer = request->gathered;

	if ((!transfer || transfer->finish != finish || transfer->end != start ||
	     rc_transfer_full(transfer)) &&
	    !rc_request_start(request, start, rc_request_blocks_left(request), finish))
		return false;
	rc_transfer_add(request->gathered, page, sectors);
	return true;
}

bool rc_request_start_bypass(struct rc_request *request,
			     void (*finish)(struct rc_transfer *transfer))
{
	rc_request_send_gathered(request);
	request->gathered = rc_transfer_clone(&request->io->origin, rc_request_opf(request),
					      request->bio, &request->iter, finish);
	if (!request->gathered)
		fail_request(request, BLK_STS_AGAIN);
	return request->gathered;
}

void rc_request_end_transfer(struct rc_transfer *transfer)
{
	struct rc_request *request = transfer->owner;

	if (transfer->bio.bi_status)
		fail_request(request, transfer->bio.bi_status);
	/* In this order: once the bio has ended, the device may be removed. */
	rc_transfer_free(transfer);
	rc_request_put(request);
}

static void count_request(struct rc_request *request)
{
	struct rc_counters *counters = &request->io->cache.counters;
	bool is_read = bio_op(request->bio) == REQ_OP_READ;
	enum rc_counter first = is_read ? RC_READ_HITS : RC_WRITE_HITS;

	rc_count(counters, first + RC_HIT, request->outcomes[RC_HIT]);
	rc_count(counters, first + RC_MISS, request->outcomes[RC_MISS]);
	rc_count(counters, first + RC_BYPASS, request->outcomes[RC_BYPASS]);
	if (!is_read)
		return;

	rc_count(counters, RC_READS_AT_ONCE + request->waited, 1);
	if (request->start_ns && !request->status) {
		bool hit = !request->outcomes[RC_MISS] && !request->outcomes[RC_BYPASS];

		rc_count(counters, hit ? RC_TIMED_HITS : RC_TIMED_MISSES, 1);
		rc_count(counters, hit ? RC_TIMED_HIT_NS : RC_TIMED_MISS_NS,
			 ktime_get_ns() - request->start_ns);
	}
}

/* It keeps its cgroup, and is neither counted nor followed by read-ahead a second time. */
static void read_again(struct rc_request *request)
{
	request->status = BLK_STS_OK;
	request->iter = request->bio->bi_iter;
	request->after = 0;
	request->may_load_rest = false;
	request->missing_ahead = 0;
	atomic_set(&request->pending, 1);
}

/* The bad sector may be one the caller never asked for: read again, exactly. */
static bool retry_narrowly(struct rc_request *request)
{
	if (bio_op(request->bio) != REQ_OP_READ || !request->widened)
		return false;

	request->widened = false;
	request->no_fill = true;
	request->bouncing_pays = false;
	request->bounces = false;
	request->bridge = 0;
	read_again(request);
	rc_request_defer(request);
	return true;
}

/*
 * A worker may wait where the caller could not.  Passing the refusal up will not
 * do: io_uring retries only what fails in the submitter's own context.
 */
static bool retry_patiently(struct rc_request *request)
{
	if (request->status != BLK_STS_AGAIN || !(request->bio->bi_opf & REQ_NOWAIT))
		return false;

	request->bio->bi_opf &= ~REQ_NOWAIT;
	if (bio_op(request->bio) == REQ_OP_READ)
		read_again(request);
	else
		request->walk = request->io->resubmit;
	rc_request_defer(request);
	return true;
}

void rc_request_put(struct rc_request *request)
{
	if (!atomic_dec_and_test(&request->pending))
		return;

	if (unlikely(request->status) && (retry_patiently(request) || retry_narrowly(request)))
		return;

	count_request(request);
	request->bio->bi_status = request->status;
	bio_endio(request->bio);
}
