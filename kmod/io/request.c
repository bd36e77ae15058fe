// SPDX-License-Identifier: GPL-2.0
/* Pausing, resuming and ending a request. */
#include "transfer.h"

static void resume_walk(struct work_struct *work)
{
	struct rc_request *request = container_of(work, struct rc_request, work);

	request->nowait = false;
	request->walk(request);
}

/* Go on with the walk in a worker.  The caller must not touch @request again. */
void rc_request_defer(struct rc_request *request)
{
	bool is_long = rc_key_of(bio_sectors(request->bio)) >= RC_SHORT_RANGE_BLOCKS;

	INIT_WORK(&request->work, resume_walk);
	queue_work(is_long ? request->io->long_wq : request->io->submit_wq, &request->work);
}

static void wake_request(struct rc_waiter *waiter, struct rc_slot *slot)
{
	rc_request_defer(container_of(waiter, struct rc_request, waiter));
}

/*
 * The block in @slot is busy.  Returns true if the request now waits for it,
 * and is out of the caller's hands.  Otherwise the caller must send its run
 * and try the block again.
 */
bool rc_request_wait(struct rc_request *request, struct rc_slot *slot)
{
	if (request->run)
		return false;

	request->waiter.wake = wake_request;
	rc_slot_wait(slot, &request->waiter);
	return true;
}

void __rc_request_send_run(struct rc_request *request)
{
	struct rc_transfer *run = request->run;

	request->run = NULL;
	run->request = request;
	run->bio.bi_ioprio = request->bio->bi_ioprio;
	atomic_inc(&request->pending);
	rc_transfer_submit(run);
}

/* Of several failures any one will do: even a retry meets the others again. */
void rc_request_fail(struct rc_request *request, blk_status_t status)
{
	WRITE_ONCE(request->status, status);
}

static void count_request(struct rc_request *request)
{
	struct rc_counters *counters = &request->io->cache.counters;
	bool is_read = bio_op(request->bio) == REQ_OP_READ;
	enum rc_counter first = is_read ? RC_READ_HITS : RC_WRITE_HITS;

	rc_count(counters, first + RC_HIT, request->outcomes[RC_HIT]);
	rc_count(counters, first + RC_MISS, request->outcomes[RC_MISS]);
	rc_count(counters, first + RC_BYPASS, request->outcomes[RC_BYPASS]);

	if (is_read && request->start_ns && !request->status) {
		bool hit = !request->outcomes[RC_MISS] && !request->outcomes[RC_BYPASS];

		rc_count(counters, hit ? RC_TIMED_HITS : RC_TIMED_MISSES, 1);
		rc_count(counters, hit ? RC_TIMED_HIT_NS : RC_TIMED_MISS_NS,
			 ktime_get_ns() - request->start_ns);
	}
}

/* The bad sector may be one the caller never asked for: read again, exactly. */
static bool retry_narrowly(struct rc_request *request)
{
	if (bio_op(request->bio) != REQ_OP_READ || !request->widened || request->no_fill)
		return false;

	request->no_fill = true;
	request->status = BLK_STS_OK;
	request->iter = request->bio->bi_iter;
	atomic_set(&request->pending, 1);
	rc_request_defer(request);
	return true;
}

static void submit_again(struct rc_request *request)
{
	request->bio->bi_opf &= ~REQ_NOWAIT;
	rc_io_submit(request->io, request->bio, request);
}

/*
 * A worker may wait where the caller could not.  Passing the refusal up will not
 * do: io_uring retries only what fails in the submitter's own context.
 */
static bool retry_patiently(struct rc_request *request)
{
	if (request->status != BLK_STS_AGAIN || !(request->bio->bi_opf & REQ_NOWAIT))
		return false;

	request->walk = submit_again;
	rc_request_defer(request);
	return true;
}

/* Drop the hold of the walk or of a transfer.  The last one ends the bio.  Any context. */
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
