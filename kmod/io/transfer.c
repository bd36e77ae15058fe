// SPDX-License-Identifier: GPL-2.0
/* Building, sending and ending bios to the origin. */
#include "transfer.h"

static void end_transfer(struct rc_transfer *transfer)
{
	struct rc_request *request = transfer->request;
	struct rc_io *io = transfer->io;

	if (request && transfer->bio.bi_status)
		rc_request_fail(request, transfer->bio.bi_status);
	if (transfer->finish)
		transfer->finish(transfer);

	/* In this order: once the count is dropped, the device may be removed. */
	if (transfer->bio.bi_pool)
		bio_put(&transfer->bio);
	else
		bio_uninit(&transfer->bio);
	if (request)
		rc_request_put(request);
	else if (atomic_dec_and_test(&io->own_transfers))
		wake_up_var(&io->own_transfers);
}

static void end_transfer_in_worker(struct work_struct *work)
{
	end_transfer(container_of(work, struct rc_transfer, work));
}

static void origin_answered(struct bio *bio)
{
	struct rc_transfer *transfer = container_of(bio, struct rc_transfer, bio);
	blk_status_t status = bio->bi_status;

	if (likely(!status && !transfer->needs_task)) {
		end_transfer(transfer);
		return;
	}

	if (status && status != BLK_STS_AGAIN && status != BLK_STS_NOTSUPP)
		rc_count(&transfer->io->cache.counters, RC_ORIGIN_ERRORS, 1);
	INIT_WORK(&transfer->work, end_transfer_in_worker);
	queue_work(transfer->io->finish_wq, &transfer->work);
}

static gfp_t gfp_for(blk_opf_t opf)
{
	return opf & REQ_NOWAIT ? GFP_NOWAIT | __GFP_NOWARN : GFP_NOIO;
}

static struct rc_transfer *init_transfer(struct rc_io *io, struct bio *bio, sector_t start,
					 void (*finish)(struct rc_transfer *transfer))
{
	struct rc_transfer *transfer = container_of(bio, struct rc_transfer, bio);

	transfer->io = io;
	transfer->request = NULL;
	transfer->start = start;
	transfer->end = start;
	transfer->finish = finish;
	transfer->needs_task = false;
	bio->bi_end_io = origin_answered;
	return transfer;
}

/* An empty transfer, with room for @max_blocks or for as many as a bio can take. */
struct rc_transfer *rc_transfer_alloc(struct rc_io *io, blk_opf_t opf, sector_t start,
				      unsigned int max_blocks,
				      void (*finish)(struct rc_transfer *transfer))
{
	struct bio *bio = bio_alloc_bioset(io->origin.bdev, bio_max_segs(max_blocks), opf,
					   gfp_for(opf), &io->bios);

	return bio ? init_transfer(io, bio, start, finish) : NULL;
}

/* An empty transfer of the caller's own pages, from where the walk stands.  Move its end. */
struct rc_transfer *rc_transfer_clone(struct rc_request *request,
				      void (*finish)(struct rc_transfer *transfer))
{
	blk_opf_t opf = rc_request_opf(request);
	struct rc_io *io = request->io;
	struct bio *bio = bio_alloc_clone(io->origin.bdev, request->bio, gfp_for(opf), &io->bios);

	if (!bio) {
		rc_request_fail(request, BLK_STS_AGAIN);
		return NULL;
	}

	bio->bi_opf = opf;
	bio->bi_iter = request->iter;
	return init_transfer(io, bio, request->iter.bi_sector, finish);
}

static struct rc_transfer *start_run(struct rc_request *request, sector_t start,
				     void (*finish)(struct rc_transfer *transfer))
{
	unsigned int blocks = rc_request_blocks_left(request);
	struct bio *bio = &request->built_in.bio;
	struct rc_io *io = request->io;

	if (blocks > RC_BUILT_IN_BLOCKS || request->built_in.io)
		return rc_transfer_alloc(io, rc_request_opf(request), start, blocks, finish);

	bio_init(bio, io->origin.bdev, request->built_in_segments, RC_BUILT_IN_BLOCKS,
		 rc_request_opf(request));
	return init_transfer(io, bio, start, finish);
}

/*
 * Add @sectors of a block to the request's run, or start a new run with them.
 * Fails the request, and returns false, if that would mean waiting and it may not.
 */
bool rc_transfer_gather(struct rc_request *request, struct page *page, sector_t start,
			unsigned int sectors, void (*finish)(struct rc_transfer *transfer))
{
	struct rc_transfer *run = request->run;

	if (!run || run->finish != finish || run->end != start || rc_transfer_full(run)) {
		rc_request_send_run(request);
		run = start_run(request, start, finish);
		if (!run) {
			rc_request_fail(request, BLK_STS_AGAIN);
			return false;
		}
		run->caller = request->iter;
		request->run = run;
	}
	rc_transfer_add(run, page, sectors);
	return true;
}

void rc_transfer_submit(struct rc_transfer *transfer)
{
	struct bio *bio = &transfer->bio;

	if (!transfer->request)
		atomic_inc(&transfer->io->own_transfers);
	bio->bi_iter.bi_sector = transfer->io->origin.offset + transfer->start;
	bio->bi_iter.bi_size = (transfer->end - transfer->start) << SECTOR_SHIFT;
	submit_bio_noacct(bio);
}
