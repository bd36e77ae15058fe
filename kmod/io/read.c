// SPDX-License-Identifier: GPL-2.0
/*
 * Reads.
 *
 * A bio is served from the front, without locks, for as long as its blocks are
 * there (hit.h).  The rest is walked under the shard locks: valid sectors are copied,
 * and each run of missing ones becomes one request to the origin.  That request
 * reads into the cache's pages, never the caller's, which others can change.
 */
#include "../cache/compressed/compression.h"
#include "ahead/prefetch.h"
#include "ahead/readahead.h"
#include "decompress.h"
#include "fill.h"
#include "hit.h"
#include "submit.h"

/* Reading the clock costs a good part of a hit.  Primes, to miss any rhythm in the load. */
#define RC_READS_PER_TIMED	61
#define RC_MISSES_PER_TIMED	17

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

/* The origin has whatever is not valid, so a read need never wait on a throttled cgroup. */
static bool may_wait_for(struct rc_request *request, struct rc_block *block)
{
	if (block->flags & RC_FILLING)
		return rc_block_filled_by(block, request->cgroup_id);
	return !(block->flags & RC_THROUGH);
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

	if (block && rc_block_busy(block) && may_wait_for(request, block)) {
		request->waited = true;
		return RC_STEP_BUSY;
	}

	step->sectors = block ? min(wanted, rc_mask_run_end(~block->valid, first) - first) : wanted;
	filling = !request->no_fill && !(block && rc_block_busy(block)) &&
		  rc_fill_begin(request->io, cursor, first, request->reason, request->cgroup_id,
				&step->fill);
	if (unlikely(!filling) && !block && rc_cursor_is_compressed(cursor))
		return RC_STEP_COMPRESSED;

	request->waited = true;
	count_block(request, cursor, block, filling ? RC_MISS : RC_BYPASS);
	return filling ? RC_STEP_TRANSFER : RC_STEP_BYPASS;
}

static bool gather_fill(struct rc_request *request, const struct read_step *step)
{
	if (step->fill.sectors > step->sectors)
		request->widened = true;
	return rc_fill_gather(request, &step->fill);
}

static bool gather_bypass(struct rc_request *request, const struct read_step *step)
{
	struct rc_transfer *transfer = request->gathered;

	if ((!transfer || transfer->finish != rc_request_end_transfer ||
	     transfer->end != request->iter.bi_sector) &&
	    !rc_request_start_bypass(request, rc_request_end_transfer))
		return false;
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
		waiting = result == RC_STEP_BUSY && rc_request_wait(request, &cursor);
		rc_cache_unlock(&cursor);
		if (waiting)
			return;

		if (result != RC_STEP_TRANSFER && result != RC_STEP_BYPASS) {
			rc_request_send_gathered(request);
			if (result == RC_STEP_COMPRESSED)
				read_compressed(request);
			continue;
		}
		if (result == RC_STEP_TRANSFER ? !gather_fill(request, &step) :
						 !gather_bypass(request, &step))
			break;
		if (step.sectors == request->iter.bi_size >> SECTOR_SHIFT)
			break;
		bio_advance_iter(request->bio, &request->iter, step.sectors << SECTOR_SHIFT);
	}
	rc_request_send_gathered(request);
	rc_request_put(request);
}

/* What is fetched early is sent on behalf of the bio, which must last that long. */
static noinline void walk_and_look_ahead(struct rc_request *request,
					 const struct rc_stream_request *stream)
{
	struct rc_prefetch_request plan;
	struct rc_io *io = request->io;
	struct bio *bio = request->bio;

	rc_prefetch_plan(io, bio, stream, &plan);
	if (!stream->ahead_count && !plan.nr_extents) {
		walk_read(request);
		return;
	}

	atomic_inc(&request->pending);
	walk_read(request);
	if (stream->ahead_count)
		rc_read_ahead(io, bio, RC_READ_AHEAD, stream->ahead_first, stream->ahead_count);
	if (plan.nr_extents)
		rc_prefetch_issue(io, bio, &plan);
	rc_request_put(request);
}

/* The hit path has served @bio as far as @iter, and has @missed if the next block is absent. */
static void read_rest(struct rc_io *io, struct bio *bio, struct rc_request *request,
		      const struct bvec_iter *iter, bool missed, u64 start_ns)
{
	struct rc_cpu_counters __percpu *cpu = io->cache.counters.cpu;
	struct rc_stream_request stream = rc_stream_request(io, bio);
	struct rc_streams *streams = READ_ONCE(io->reads);

	/* If there was no hit to time here, try again soon. */
	if (start_ns)
		this_cpu_write(cpu->reads_until_timed, RC_MISSES_PER_TIMED - 1);
	if (start_ns || this_cpu_dec_return(cpu->misses_until_timed) < 0) {
		this_cpu_write(cpu->misses_until_timed, RC_MISSES_PER_TIMED - 1);
		start_ns = start_ns ?: ktime_get_ns();
	}

	stream.missed = missed;
	stream.max_window = rc_max_window(READ_ONCE(io->readahead), stream.capacity);
	if (streams && (stream.max_window || stream.cutoff))
		rc_streams_note(streams, &stream);
	if (!stream.bypass && rc_io_mode(io) != RC_PASSTHROUGH)
		rc_estimator_note(&io->cache.estimator, stream.first, stream.end - stream.first,
				  true);

	rc_request_init(request, io, bio, walk_read);
	request->iter = *iter;
	request->outcomes[RC_HIT] = rc_key_of(iter->bi_sector) - stream.first;
	request->next_uncounted = 0;
	request->start_ns = start_ns;
	request->widened = false;
	request->waited = false;
	request->no_fill = stream.bypass;
	request->reason = stream.in_stream ? RC_ON_DEMAND_SEQUENTIAL : RC_ON_DEMAND;
	request->cgroup_id = rc_current_cgroup_id();
	if (stream.ahead_count || rc_prefetching(io))
		walk_and_look_ahead(request, &stream);
	else
		walk_read(request);
}

/* If hits did not count, a long stream would begin anew after each block that is cached. */
static noinline void follow_stream(struct rc_io *io, struct bio *bio)
{
	struct rc_stream_request stream = rc_stream_request(io, bio);
	struct rc_streams *streams = READ_ONCE(io->reads);

	if (streams)
		rc_streams_continue(streams, &stream);
}

static __always_inline void end_hits(struct rc_io *io, struct bio *bio, unsigned int hits,
				     u64 start_ns)
{
	struct rc_counters *counters = &io->cache.counters;

	rc_count(counters, RC_READ_HITS, hits);
	rc_count(counters, RC_READS_AT_ONCE, 1);
	rc_estimator_note(&io->cache.estimator, rc_key_of(bio->bi_iter.bi_sector), hits, true);
	if (unlikely(READ_ONCE(io->sequential_cutoff)))
		follow_stream(io, bio);
	if (unlikely(start_ns)) {
		this_cpu_write(counters->cpu->reads_until_timed, RC_READS_PER_TIMED - 1);
		rc_count(counters, RC_TIMED_HITS, 1);
		rc_count(counters, RC_TIMED_HIT_NS, ktime_get_ns() - start_ns);
	}
	bio_endio(bio);
}

/* Compressed blocks are hits too, and are no reason to read ahead. */
static noinline enum rc_hit_stop hit_compressed(struct rc_io *io, struct bio *bio,
						struct bvec_iter *iter, unsigned int *hits,
						enum rc_hit_stop stop)
{
	while (iter->bi_size && stop == RC_STOP_ABSENT && rc_read_compressed(io, bio, iter)) {
		++*hits;
		stop = rc_hit_pieces(&io->cache, bio, iter, hits);
	}
	return stop;
}

/* Go on after @hits whole pages, which ended with @stop. */
static noinline void read_on(struct rc_io *io, struct bio *bio, struct rc_request *request,
			     unsigned int hits, enum rc_hit_stop stop, u64 start_ns)
{
	struct bvec_iter iter = bio->bi_iter;

	if (hits)
		bio_advance_iter(bio, &iter, hits << PAGE_SHIFT);
	if (stop == RC_STOP_SHAPE)
		stop = rc_hit_pieces(&io->cache, bio, &iter, &hits);
	if (unlikely(rc_compressing(io)))
		stop = hit_compressed(io, bio, &iter, &hits, stop);

	if (iter.bi_size)
		read_rest(io, bio, request, &iter, stop == RC_STOP_ABSENT, start_ns);
	else
		end_hits(io, bio, hits, start_ns);
}

void rc_submit_read(struct rc_io *io, struct bio *bio, struct rc_request *request)
{
	enum rc_hit_stop stop;
	unsigned int hits;
	u64 start_ns = 0;

	if (unlikely(this_cpu_dec_return(io->cache.counters.cpu->reads_until_timed) < 0))
		start_ns = ktime_get_ns();
	rc_aging_note_traffic(&io->cache.aging);

	stop = rc_hit_pages(&io->cache, bio, &hits);
	if (likely(hits << PAGE_SHIFT == bio->bi_iter.bi_size))
		end_hits(io, bio, hits, start_ns);
	else
		read_on(io, bio, request, hits, stop, start_ns);
}
