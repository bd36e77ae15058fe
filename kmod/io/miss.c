// SPDX-License-Identifier: GPL-2.0
/*
 * The read is walked under the shard locks.  Valid sectors are copied at once, and the
 * missing ones are gathered into as few requests to the origin as pays (fill.c).  What is to
 * be cached is read into the cache's pages, never the caller's, which others can change.
 */
#include "../cache/compressed/compression.h"
#include "../cache/lookup.h"
#include "ahead/prefetch.h"
#include "ahead/readahead.h"
#include "copy.h"
#include "decompress.h"
#include "fill.h"
#include "miss.h"

/* The part of one block that a step of the walk deals with. */
struct read_step {
	unsigned int sectors;	/* of the caller's bio */
	struct rc_fill fill;
};

static void count_block(struct rc_request *request, struct rc_cursor *cursor, bool was_cached,
			enum rc_outcome outcome)
{
	/* A block with holes takes several steps. */
	if (cursor->key < request->next_uncounted)
		return;

	request->next_uncounted = cursor->key + 1;
	request->outcomes[outcome]++;
	if (!was_cached)
		return;

	if (outcome == RC_HIT && cursor->block->flags & RC_UNREAD)
		rc_count(&request->io->cache.counters,
			 cursor->block->node.streamed ? RC_READAHEAD_HITS : RC_PREFETCH_HITS, 1);
	rc_cursor_hit(cursor);
	rc_cursor_settle(cursor);
}

/* Under RCU.  A compressed block seems so too, since it would take a lock to tell. */
static bool seems_missing(struct rc_cache *cache, u64 key)
{
	struct rc_shard *shard;
	struct rc_block *block = rc_cache_peek(cache, key, &shard);

	/* A wrong answer only costs a request. */
	return !block || data_race(block->valid != RC_WHOLE_BLOCK && !(block->flags & RC_FILLING));
}

/* Will the gathered transfer have a reason to go on beyond block @key?  Only a hint. */
static noinline bool more_is_missing(struct rc_request *request, u64 key)
{
	u64 last = min(rc_key_of(bio_end_sector(request->bio) - 1), key + request->bridge), next;

	rcu_read_lock();
	for (next = key + 1; request->missing_ahead <= key && next <= last; next++)
		if (seems_missing(&request->io->cache, next))
			request->missing_ahead = next;
	rcu_read_unlock();
	return request->missing_ahead > key;
}

/*
 * The origin has whatever is not valid, so a read never has to wait for a busy block.  It does
 * if that spares the origin work, and is likely to be quick.
 */
static bool should_wait(struct rc_request *request, struct rc_cursor *cursor)
{
	struct rc_block *block = cursor->block;

	if (block->flags & RC_FILLING ? !rc_may_await_fill(block, request->filler) :
					block->flags & RC_THROUGH)
		return false;
	return !request->gathered || !more_is_missing(request, cursor->key);
}

static enum rc_step read_block(struct rc_request *request, struct rc_cursor *cursor,
			       struct read_step *step)
{
	unsigned int first = rc_sector_in_block(request->iter.bi_sector);
	unsigned int wanted = rc_sectors_in_block(&request->iter);
	struct rc_block *block;
	bool filling;

	rc_cursor_expire(cursor);
	block = cursor->block;

	if (block && rc_mask_has(block->valid, first)) {
		step->sectors = min(wanted, rc_mask_run_end(block->valid, first) - first);
		rc_copy(request->bio, &request->iter, rc_frame_data(block), step->sectors, READ);
		count_block(request, cursor, true, step->sectors == wanted ? RC_HIT : RC_MISS);
		return RC_STEP_DONE;
	}

	if (block && rc_block_busy(block) && should_wait(request, cursor)) {
		request->waited = true;
		return RC_STEP_BUSY;
	}

	step->sectors = block ? min(wanted, rc_mask_run_end(~block->valid, first) - first) : wanted;
	filling = !request->no_fill && !(block && rc_block_busy(block)) &&
		  rc_fill_begin(request->io, cursor, first, request->reason, request->filler,
				&step->fill);
	if (unlikely(!filling) && !block && rc_cursor_is_compressed(cursor))
		return RC_STEP_COMPRESSED;

	request->waited = true;
	count_block(request, cursor, block, filling ? RC_MISS : RC_BYPASS);
	return filling ? RC_STEP_TRANSFER : RC_STEP_BYPASS;
}

static bool gather_fill(struct rc_request *request, struct read_step *step)
{
	if (step->fill.sectors > step->sectors && request->rounds)
		request->widened = true;
	else
		step->fill =
			(struct rc_fill){ step->fill.page, request->iter.bi_sector, step->sectors };
	return rc_fill_gather(request, &step->fill);
}

/* Straight into the caller's pages, unless this is to share a request with other sectors. */
static bool gather_bypass(struct rc_request *request, struct read_step *step)
{
	struct rc_transfer *transfer = request->gathered;
	sector_t start = request->iter.bi_sector;

	if (!transfer || transfer->finish != rc_request_end_transfer || transfer->end != start) {
		request->bounces |= transfer && request->bouncing_pays;
		if (request->bounces && rc_fill_begin_bounce(start, step->sectors, &step->fill))
			return rc_fill_gather(request, &step->fill);
		if (!rc_request_start_bypass(request, rc_request_end_transfer))
			return false;
	}
	request->gathered->end += step->sectors;
	return true;
}

/* If the block has gone or is damaged, the walk meets it again. */
static noinline void read_compressed(struct rc_request *request)
{
	u64 key = rc_key_of(request->iter.bi_sector);

	if (rc_read_compressed(request->io, request->bio, &request->iter) &&
	    key >= request->next_uncounted) {
		request->next_uncounted = key + 1;
		request->outcomes[RC_HIT]++;
	}
}

/* Add the absent ones of these blocks to the gathered transfer, or with @may_start to a new one. */
static noinline void widen(struct rc_request *request, u64 key, u32 count, bool may_start)
{
	struct rc_io *io = request->io;
	struct rc_fill fill;

	for (; count--; key++) {
		if (!rc_fill_begin_absent(io, key, RC_PREFETCH, request->filler, &fill))
			continue;

		request->widened = true;
		if (may_start ? !rc_fill_gather(request, &fill) : !rc_fill_extend(request, &fill)) {
			if (!may_start)
				rc_fill_end(io, fill.page, 0);
			return;
		}
		rc_count(&io->cache.counters, RC_PREFETCH_BLOCKS, 1);
	}
}

/*
 * Neighbours that are not aligned share a block.  If each waited for that before it sent the rest,
 * they would reach the origin one at a time.
 */
static bool should_load_rest(struct rc_request *request, u64 key)
{
	return request->may_load_rest && !request->gathered && more_is_missing(request, key);
}

static noinline void load_rest(struct rc_request *request, u64 key)
{
	request->may_load_rest = false;
	rc_read_ahead(request, RC_READ_AHEAD, key + 1, rc_request_blocks_left(request) - 1);
}

static void walk_read(struct rc_request *request)
{
	while (request->iter.bi_size) {
		struct read_step step;
		struct rc_cursor cursor;
		enum rc_step result;
		bool waiting;

		rc_cache_lock_to_admit(&request->io->cache, rc_key_of(request->iter.bi_sector),
				       &cursor);
		result = read_block(request, &cursor, &step);
		if (unlikely(result == RC_STEP_BUSY) && should_load_rest(request, cursor.key)) {
			rc_cache_unlock(&cursor);
			load_rest(request, cursor.key);
			continue;
		}
		waiting = result == RC_STEP_BUSY && rc_request_wait(request, &cursor);
		rc_cache_unlock(&cursor);
		if (waiting)
			return;

		if (result != RC_STEP_TRANSFER && result != RC_STEP_BYPASS) {
			if (result == RC_STEP_COMPRESSED)
				read_compressed(request);
			if (request->gathered &&
			    (result == RC_STEP_BUSY || request->iter.bi_sector >
			     request->gathered->end + rc_first_sector(request->bridge)))
				rc_request_send_gathered(request);
			continue;
		}
		if (result == RC_STEP_TRANSFER ? !gather_fill(request, &step) :
						 !gather_bypass(request, &step))
			break;
		if (step.sectors == request->iter.bi_size >> SECTOR_SHIFT) {
			if (request->after)
				widen(request, cursor.key + 1, request->after, false);
			break;
		}
		bio_advance_iter(request->bio, &request->iter, step.sectors << SECTOR_SHIFT);
	}
	rc_request_send_gathered(request);
	rc_request_put(request);
}

/* The longest run of blocks that are cached, wholly or partly.  Only a hint. */
static u32 longest_cached_run(struct rc_request *request)
{
	u64 key = rc_key_of(request->iter.bi_sector), end = key + rc_request_blocks_left(request);
	u32 run = 0, longest = 0;

	rcu_read_lock();
	for (; key < end; key++) {
		run = rc_presence(request->io, key) == RC_ABSENT ? 0 : run + 1;
		longest = max(longest, run);
	}
	rcu_read_unlock();
	return longest;
}

/*
 * Returns true if it has sent all the rest to the origin, straight into the caller's pages.
 * With nothing dirty, the origin has the same as any block that is cached.
 */
static noinline bool pass_whole(struct rc_request *request)
{
	u32 cached = longest_cached_run(request);

	if (cached > request->bridge || cached == rc_request_blocks_left(request) ||
	    !rc_dirty_none(&request->io->cache)) {
		request->bounces = cached && request->bouncing_pays;
		return false;
	}

	request->waited = true;
	request->outcomes[RC_BYPASS] = rc_request_blocks_left(request);
	request->next_uncounted = U64_MAX;
	request->widened = cached;
	if (rc_request_start_bypass(request, rc_request_end_transfer))
		request->gathered->end = bio_end_sector(request->bio);
	rc_request_send_gathered(request);
	rc_request_put(request);
	return true;
}

void rc_miss_start(struct rc_request *request, u32 before)
{
	request->walk = walk_read;
	request->next_uncounted = 0;
	request->missing_ahead = 0;
	request->widened = false;
	request->waited = false;
	request->bounces = false;
	request->may_load_rest = !request->no_fill && READ_ONCE(request->io->readahead);

	if (unlikely(request->no_fill) && pass_whole(request))
		return;
	if (before)
		widen(request, rc_key_of(request->bio->bi_iter.bi_sector) - before, before, true);
	walk_read(request);
}
