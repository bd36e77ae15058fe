/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One bio to the origin, over a contiguous range of sectors.  It either moves
 * pages of ours, with no segment across two blocks, or is a clone of part of a
 * caller's bio.
 */
#ifndef RC_IO_ORIGIN_TRANSFER_H
#define RC_IO_ORIGIN_TRANSFER_H

#include "../../cache/sectors.h"
#include "origin.h"

struct rc_transfer {
	struct rc_origin *origin;
	void *owner;			/* for finish() */
	sector_t start;
	sector_t end;
	struct bvec_iter caller;	/* its first sector in a caller's bio */

	/*
	 * Called when the origin has answered, perhaps in an interrupt, and must
	 * free the transfer.  After an error, or if needs_task is set, it is
	 * called in a worker.
	 */
	void (*finish)(struct rc_transfer *transfer);
	bool needs_task;
	bool no_merge;			/* write-back only: a retry of a single block */
	struct rc_timing timing;
	struct work_struct work;

	struct bio bio;			/* last: its segments follow */
};

void rc_transfer_end_io(struct bio *bio);

/* Make an empty transfer at @start of the one that @bio is part of. */
static inline struct rc_transfer *rc_transfer_init(struct rc_origin *origin, struct bio *bio,
						   sector_t start,
						   void (*finish)(struct rc_transfer *transfer))
{
	struct rc_transfer *transfer = container_of(bio, struct rc_transfer, bio);

	transfer->origin = origin;
	transfer->start = start;
	transfer->end = start;
	transfer->finish = finish;
	transfer->needs_task = false;
	bio->bi_end_io = rc_transfer_end_io;
	return transfer;
}

/*
 * An empty transfer, with room for @max_blocks or for as many as a bio can take;
 * and one of @bio's own pages from @iter on, whose end is to be moved.  Both may
 * block, but under REQ_NOWAIT return NULL instead.
 */
struct rc_transfer *rc_transfer_alloc(struct rc_origin *origin, blk_opf_t opf, sector_t start,
				      unsigned int max_blocks,
				      void (*finish)(struct rc_transfer *transfer));
struct rc_transfer *rc_transfer_clone(struct rc_origin *origin, blk_opf_t opf, struct bio *bio,
				      const struct bvec_iter *iter,
				      void (*finish)(struct rc_transfer *transfer));

/*
 * Send it in the cgroup, and with the priority, of the @caller that was mapped.
 * If that is NULL, it is as the transfer has them.  Process context, no spinlock.
 */
static inline void rc_transfer_submit(struct rc_transfer *transfer, struct bio *caller)
{
	struct rc_origin *origin = transfer->origin;
	struct bio *bio = &transfer->bio;

	lockdep_assert_irqs_enabled();
	lockdep_assert(in_task());
	bio->bi_iter.bi_sector = origin->offset + transfer->start;
	bio->bi_iter.bi_size = (transfer->end - transfer->start) << SECTOR_SHIFT;
	if (caller)
		bio->bi_ioprio = caller->bi_ioprio;
	rc_timing_begin(&origin->meter, &transfer->timing, bio);
	if (unlikely(rc_origin_changed(origin))) {
		rc_origin_refuse(origin, bio);
	} else if (caller) {
		/* A program reads in its own cgroup, which the bio has already. */
		if (bio_op(bio) == REQ_OP_READ && !(current->flags & PF_KTHREAD))
			submit_bio_noacct(bio);
		else
			origin->submit_for(caller, bio);
	} else {
		submit_bio_noacct(bio);
	}
}

static inline void rc_transfer_free(struct rc_transfer *transfer)
{
	if (transfer->bio.bi_pool)
		bio_put(&transfer->bio);
	else
		bio_uninit(&transfer->bio);
}

/* Submit and free a transfer that no caller's bio waits for, but rc_origin_quiesce() does. */
void rc_transfer_submit_own(struct rc_transfer *transfer, void *owner, struct bio *caller);
void rc_transfer_free_own(struct rc_transfer *transfer);

static inline bool rc_transfer_full(const struct rc_transfer *transfer)
{
	return transfer->bio.bi_vcnt == transfer->bio.bi_max_vecs;
}

/* Append the next @sectors, which lie in one block, from that block's @page. */
static inline void rc_transfer_add(struct rc_transfer *transfer, struct page *page,
				   unsigned int sectors)
{
	__bio_add_page(&transfer->bio, page, sectors << SECTOR_SHIFT,
		       rc_sector_in_block(transfer->end) << SECTOR_SHIFT);
	transfer->end += sectors;
}

/* The number, page and sectors of the block in segment @i.  The number is for writes only. */
static inline u64 rc_transfer_key(const struct rc_transfer *transfer, unsigned int i)
{
	return rc_key_of(transfer->start) + i;
}

static inline struct page *rc_transfer_page(const struct rc_transfer *transfer, unsigned int i)
{
	return transfer->bio.bi_io_vec[i].bv_page;
}

static inline rc_mask_t rc_transfer_mask(const struct rc_transfer *transfer, unsigned int i)
{
	const struct bio_vec *segment = &transfer->bio.bi_io_vec[i];

	return rc_mask(segment->bv_offset >> SECTOR_SHIFT, segment->bv_len >> SECTOR_SHIFT);
}

#endif
