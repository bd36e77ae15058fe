/* SPDX-License-Identifier: GPL-2.0 */
/* Where a bio enters. */
#ifndef RC_IO_SUBMIT_H
#define RC_IO_SUBMIT_H

#include "request.h"

/* A bio is walked without a pause, so longer ones must be split. */
#define RC_MAX_BIO_SECTORS (SZ_8M >> SECTOR_SHIFT)

void rc_submit_read(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_submit_write(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_submit_erase(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_submit_flush(struct rc_io *io, struct bio *bio, struct rc_request *request);
void rc_refuse_protected(struct rc_io *io, struct bio *bio);

/*
 * End @bio, now or later.  Process context; never waits for I/O.  @request is
 * scratch space that lasts until the bio ends.
 */
static inline void rc_io_submit(struct rc_io *io, struct bio *bio, struct rc_request *request)
{
	blk_opf_t kind = bio->bi_opf & (REQ_OP_MASK | REQ_INTEGRITY);

	lockdep_assert(in_task());
	if (unlikely(rc_origin_changed(&io->origin)))
		rc_origin_refuse(&io->origin, bio);
	else if (likely(kind == (__force blk_opf_t)REQ_OP_READ))
		rc_submit_read(io, bio, request);
	else if (unlikely(rc_origin_gone(&io->origin)))
		rc_origin_refuse(&io->origin, bio);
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
