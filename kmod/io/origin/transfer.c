// SPDX-License-Identifier: GPL-2.0
/* Building, sending and ending bios to the origin. */
#include "transfer.h"

static void finish_in_worker(struct work_struct *work)
{
	struct rc_transfer *transfer = container_of(work, struct rc_transfer, work);

	rc_origin_check(transfer->origin);
	transfer->finish(transfer);
}

void rc_transfer_end_io(struct bio *bio)
{
	struct rc_transfer *transfer = container_of(bio, struct rc_transfer, bio);
	blk_status_t status;

	rc_timing_end(&transfer->origin->meter, &transfer->timing, bio,
		      transfer->end - transfer->start);

	/* There is no telling which medium it met. */
	if (unlikely(rc_origin_changed(transfer->origin)))
		bio->bi_status = BLK_STS_IOERR;

	status = bio->bi_status;
	if (likely(!status && !transfer->needs_task)) {
		transfer->finish(transfer);
		return;
	}

	if (status && status != BLK_STS_AGAIN && status != BLK_STS_NOTSUPP)
		rc_count(transfer->origin->counters, RC_ORIGIN_ERRORS, 1);
	INIT_WORK(&transfer->work, finish_in_worker);
	queue_work(transfer->origin->finish_wq, &transfer->work);
}

static gfp_t gfp_for(blk_opf_t opf)
{
	return opf & REQ_NOWAIT ? GFP_NOWAIT | __GFP_NOWARN : GFP_NOIO;
}

struct rc_transfer *rc_transfer_alloc(struct rc_origin *origin, blk_opf_t opf, sector_t start,
				      unsigned int max_blocks,
				      void (*finish)(struct rc_transfer *transfer))
{
	struct bio *bio = bio_alloc_bioset(origin->bdev, bio_max_segs(max_blocks), opf,
					   gfp_for(opf), &origin->bios);

	return bio ? rc_transfer_init(origin, bio, start, finish) : NULL;
}

struct rc_transfer *rc_transfer_clone(struct rc_origin *origin, blk_opf_t opf, struct bio *bio,
				      const struct bvec_iter *iter,
				      void (*finish)(struct rc_transfer *transfer))
{
	struct bio *clone = bio_alloc_clone(origin->bdev, bio, gfp_for(opf), &origin->bios);

	if (!clone)
		return NULL;

	clone->bi_opf = opf;
	clone->bi_iter = *iter;
	return rc_transfer_init(origin, clone, iter->bi_sector, finish);
}

void rc_transfer_submit_own(struct rc_transfer *transfer, void *owner, struct bio *caller)
{
	transfer->owner = owner;
	atomic_inc(&transfer->origin->own_transfers);
	rc_transfer_submit(transfer, caller);
}

void rc_transfer_free_own(struct rc_transfer *transfer)
{
	struct rc_origin *origin = transfer->origin;

	/* In this order: once the count is dropped, the device may be removed. */
	rc_transfer_free(transfer);
	if (atomic_dec_and_test(&origin->own_transfers))
		wake_up_var(&origin->own_transfers);
}
