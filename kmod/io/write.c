// SPDX-License-Identifier: GPL-2.0
/*
 * Writes.
 *
 * The data is copied into the cache first, and the origin is sent the cache's
 * copy: the caller may change its pages in flight, and the two must not differ.
 * A block is busy until the origin has answered, so overlapping writes reach
 * the origin in the order in which they reached the cache.
 *
 * In writeback mode a write is absorbed instead: it completes at once, and the
 * sectors are dirty.  One that cannot be, because of FUA or a dirty limit, is
 * written through as above.  That slows writers to the origin's pace, and gives
 * them its errors.  A bulk write rather waits for room (writeback/throttle.c).
 */
#include "ahead/readahead.h"
#include "bypass.h"
#include "copy.h"
#include "filler.h"
#include "submit.h"

static void end_write_through(struct rc_io *io, u64 key, rc_mask_t sectors, bool ok)
{
	struct rc_cursor cursor;

	rc_cache_lock(&io->cache, key, &cursor);
	/* After a failure there is no telling what the origin holds. */
	if (!ok)
		rc_cursor_forget_clean(&cursor, sectors);
	else
		rc_cursor_mark_clean(&cursor, sectors);
	cursor.block->flags &= ~RC_THROUGH;
	rc_cursor_settle(&cursor);
	rc_cache_unlock(&cursor);
}

static void finish_write_through(struct rc_transfer *transfer)
{
	struct rc_request *request = transfer->owner;
	unsigned int i;

	for (i = 0; i < transfer->bio.bi_vcnt; i++)
		end_write_through(request->io, rc_transfer_key(transfer, i),
				  rc_transfer_mask(transfer, i), !transfer->bio.bi_status);
	rc_request_end_transfer(transfer);
}

static void finish_unabsorbed(struct rc_transfer *transfer)
{
	struct rc_request *request = transfer->owner;

	rc_writeback_end_through(&request->io->writeback);
	finish_write_through(transfer);
}

static noinline bool gather_through(struct rc_request *request, struct rc_block *block,
				    unsigned int sectors)
{
	bool unabsorbed = rc_io_mode(request->io) == RC_WRITEBACK;

	if (!rc_request_gather(request, rc_frame_page(block), request->iter.bi_sector, sectors,
			       unabsorbed ? finish_unabsorbed : finish_write_through))
		return false;
	if (unabsorbed && request->gathered->bio.bi_vcnt == 1)
		rc_writeback_begin_through(&request->io->writeback);
	return true;
}

static bool caches_writes(enum rc_mode mode)
{
	return mode == RC_WRITETHROUGH || mode == RC_WRITEBACK;
}

static bool may_absorb(struct rc_request *request, enum rc_mode mode)
{
	struct rc_io *io = request->io;

	return mode == RC_WRITEBACK && rc_writeback_absorbing(&io->writeback) &&
	       (!(request->bio->bi_opf & REQ_FUA) || READ_ONCE(io->ignore_flush));
}

static bool must_wait(struct rc_cursor *cursor, rc_mask_t sectors, bool absorb)
{
	struct rc_block *block = cursor->block;

	if (block->flags & (RC_FILLING | RC_THROUGH))
		return true;
	return block->writing && !(absorb && rc_cursor_detach_page(cursor, sectors));
}

/* A bypassing write does not wait for a fill. */
static bool filled_for_others(struct rc_request *request, struct rc_block *block)
{
	return block->flags & RC_FILLING &&
	       !rc_may_await_fill(block, rc_filler(request->bio->bi_ioprio));
}

/* Unless the result is RC_STEP_BUSY or RC_STEP_BYPASS, @next is moved past @sectors. */
static enum rc_step write_block(struct rc_request *request, struct rc_cursor *cursor,
				struct bvec_iter *next, unsigned int sectors)
{
	rc_mask_t mask = rc_mask(rc_sector_in_block(next->bi_sector), sectors);
	struct rc_io *io = request->io;
	enum rc_mode mode = rc_io_mode(io);
	bool absorb = may_absorb(request, mode);
	struct rc_block *block;

	if (!caches_writes(mode) ||
	    rc_fenced(&io->origin.fences, next->bi_sector, next->bi_sector + sectors, false))
		return RC_STEP_BYPASS;

	if (cursor->block) {
		if (must_wait(cursor, mask, absorb))
			return filled_for_others(request, cursor->block) ? RC_STEP_BYPASS :
									   RC_STEP_BUSY;
		rc_cursor_hit(cursor);
		request->outcomes[RC_HIT]++;
	} else {
		if (!rc_cursor_admit(cursor, RC_TO_WRITE))
			return RC_STEP_BYPASS;
		request->outcomes[RC_MISS]++;
	}

	block = cursor->block;
	rc_gate_close(block);
	rc_copy(request->bio, next, rc_frame_data(block), sectors, WRITE);
	if (!(block->valid & ~mask) && !block->dirty)
		rc_block_set_stamp(block, jiffies);
	block->valid |= mask;

	absorb = absorb &&
		 (rc_block_unwritten(block) || rc_writeback_reserve(&io->writeback, cursor));
	if (absorb)
		rc_cursor_mark_dirty(cursor, mask);
	else
		block->flags |= RC_THROUGH;
	rc_cursor_settle(cursor);
	return absorb ? RC_STEP_DONE : RC_STEP_TRANSFER;
}

static void bypass_rest(struct rc_request *request)
{
	request->outcomes[RC_BYPASS] = rc_request_blocks_left(request);
	rc_write_bypass(request);
}

static void walk_write(struct rc_request *request)
{
	struct rc_io *io = request->io;

	while (request->iter.bi_size) {
		unsigned int sectors = rc_sectors_in_block(&request->iter);
		sector_t start = request->iter.bi_sector;
		struct bvec_iter next = request->iter;
		struct rc_cursor cursor;
		enum rc_step result;
		bool waiting;

		rc_cache_lock_to_admit(&io->cache, rc_key_of(start), &cursor);
		result = write_block(request, &cursor, &next, sectors);
		waiting = result == RC_STEP_BUSY && rc_request_wait(request, &cursor);
		rc_cache_unlock(&cursor);
		if (waiting)
			return;

		if (result != RC_STEP_TRANSFER) {
			rc_request_send_gathered(request);
		} else if (!gather_through(request, cursor.block, sectors)) {
			end_write_through(io, cursor.key,
					  rc_mask(rc_sector_in_block(start), sectors), false);
			break;
		}

		if (result == RC_STEP_BYPASS) {
			bypass_rest(request);
			return;
		}
		request->iter = next;
	}
	rc_request_send_gathered(request);
	rc_request_put(request);
}

static bool past_cutoff(struct rc_io *io, struct bio *bio)
{
	struct rc_stream_request stream = rc_stream_request(io, bio);
	struct rc_streams *streams = READ_ONCE(io->writes);

	if (streams)
		rc_streams_note(streams, &stream);
	return stream.bypass;
}

/*
 * This may be a journal's commit, whose flush has just failed unheard.  Device-mapper
 * sends such a write on from a worker, so a program's is no suspect, even on its retry.
 */
static bool may_hide_failed_flush(struct rc_request *request)
{
	struct rc_io *io = request->io;

	return request->bio->bi_opf & REQ_FUA && io->preflush_errors_lost &&
	       rc_writeback_failing(&io->writeback) && !READ_ONCE(io->ignore_flush) &&
	       current->flags & PF_KTHREAD && current_work() != &request->work;
}

static void end_throttling(struct rc_throttled *throttled)
{
	rc_request_defer(container_of(throttled, struct rc_request, throttled));
}

/* Returns true if the request now waits for room, and is out of the caller's hands. */
static noinline bool throttle(struct rc_request *request)
{
	struct rc_io *io = request->io;

	if (!may_absorb(request, rc_io_mode(io)) ||
	    rc_seems_dirty(&io->cache, rc_key_of(request->iter.bi_sector)))
		return false;

	request->throttled.start = request->iter.bi_sector;
	request->throttled.end = bio_end_sector(request->bio);
	request->throttled.sync = request->bio->bi_opf & (REQ_SYNC | REQ_META);
	request->throttled.wake = end_throttling;
	return rc_writeback_throttle(&io->writeback, &request->throttled);
}

void rc_submit_write(struct rc_io *io, struct bio *bio, struct rc_request *request)
{
	rc_aging_note_traffic(&io->cache.aging);
	rc_request_init(request, io, bio, walk_write);
	if (unlikely(!bio_sectors(bio))) {
		rc_request_put(request);
	} else if (unlikely(may_hide_failed_flush(request))) {
		bio_io_error(bio);
	} else if (unlikely(READ_ONCE(io->sequential_cutoff)) && past_cutoff(io, bio)) {
		bypass_rest(request);
	} else {
		if (caches_writes(rc_io_mode(io)))
			rc_estimator_note(&io->cache.estimator, rc_key_of(bio->bi_iter.bi_sector),
					  rc_request_blocks_left(request), false);
		if (likely(!rc_writeback_may_throttle(&io->writeback, bio_sectors(bio))) ||
		    !throttle(request))
			walk_write(request);
	}
}

/* A block has no room for it.  Only a device stacked here before the cache would send it. */
void rc_refuse_protected(struct rc_io *io, struct bio *bio)
{
	DMERR_LIMIT("%s: a request with protection data cannot be cached", io->name);
	bio_io_error(bio);
}
