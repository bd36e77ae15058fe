// SPDX-License-Identifier: GPL-2.0
/*
 * Writes that go past the cache: discards, write-zeroes, and data that is not
 * to be cached or finds no room.
 *
 *  1. Raise a fence, so that nothing new enters the cache in the range.
 *  2. Forget the clean data there, and spoil the fills under way.  Wait for
 *     writes under way, which could otherwise land after this one.
 *  3. Send the caller's bio to the origin.  If it replaces dirty data, flushes
 *     wait for it, so it goes in the root cgroup as the write-back would have.
 *  4. If that succeeded, forget the dirty data too.  Until then it is the
 *     newest that has been acknowledged, and reads must find it.
 *  5. Lower the fence.
 */
#include "../cache/range.h"
#include "bypass.h"
#include "submit.h"

struct clearing {
	bool dirty;
	bool busy;
	u64 busy_key;
};

static void clear_block(struct rc_cursor *cursor, rc_mask_t sectors, void *context)
{
	struct clearing *clearing = context;
	struct rc_block *block = cursor->block;

	if (block->flags & RC_THROUGH || block->writing & sectors) {
		clearing->busy = true;
		clearing->busy_key = cursor->key;
	}
	if (block->dirty & sectors)
		clearing->dirty = true;
	rc_cursor_forget_clean(cursor, sectors);
	rc_cursor_settle(cursor);
}

static bool wait_if_busy(struct rc_request *request, u64 key)
{
	struct rc_cursor cursor;
	bool waiting;

	rc_cache_lock(&request->io->cache, key, &cursor);
	waiting = cursor.block && rc_block_busy(cursor.block) && rc_request_wait(request, &cursor);
	rc_cache_unlock(&cursor);
	return waiting;
}

static void finish_bypass(struct rc_transfer *transfer)
{
	struct rc_request *request = transfer->owner;

	rc_fence_lower(&transfer->origin->fences, &request->fence);
	rc_request_end_transfer(transfer);
}

static void supersede_block(struct rc_cursor *cursor, rc_mask_t sectors, void *context)
{
	rc_cursor_mark_clean(cursor, sectors);
	rc_cursor_forget_clean(cursor, sectors);
	rc_cursor_settle(cursor);
}

static void finish_bypass_over_dirty(struct rc_transfer *transfer)
{
	struct rc_request *request = transfer->owner;

	if (!transfer->bio.bi_status)
		rc_cache_invalidate(&request->io->cache, transfer->start, transfer->end,
				    supersede_block, NULL);
	finish_bypass(transfer);
}

static void walk_bypass(struct rc_request *request)
{
	sector_t end = bio_end_sector(request->bio);
	struct rc_io *io = request->io;
	struct clearing clearing;

	for (;;) {
		clearing = (struct clearing) {};
		rc_fence_arm(&request->fence, true);
		rc_cache_invalidate(&io->cache, request->iter.bi_sector, end, clear_block,
				    &clearing);
		if (!clearing.busy)
			break;
		rc_fence_arm(&request->fence, false);
		if (wait_if_busy(request, clearing.busy_key))
			return;
	}

	if (rc_request_start_bypass(request,
				    clearing.dirty ? finish_bypass_over_dirty : finish_bypass)) {
		request->gathered->end = end;
		request->gathered->needs_task = clearing.dirty;
		if (clearing.dirty)
			rc_request_send_gathered_as_root(request);
		else
			rc_request_send_gathered(request);
	} else {
		rc_fence_lower(&io->origin.fences, &request->fence);
	}
	rc_request_put(request);
}

void rc_write_bypass(struct rc_request *request)
{
	rc_fence_raise(&request->io->origin.fences, &request->fence, request->iter.bi_sector,
		       bio_end_sector(request->bio));
	request->walk = walk_bypass;

	/* Clearing a long range may block. */
	if (rc_request_blocks_left(request) > RC_SHORT_RANGE_BLOCKS)
		rc_request_defer(request);
	else
		walk_bypass(request);
}

/* A discard or a write-zeroes. */
void rc_submit_erase(struct rc_io *io, struct bio *bio, struct rc_request *request)
{
	/* If the origin turns out not to support it, device-mapper looks here to learn that. */
	bio_set_dev(bio, io->origin.bdev);
	rc_request_init(request, io, bio, NULL);
	if (bio_sectors(bio))
		rc_write_bypass(request);
	else
		rc_request_put(request);
}
