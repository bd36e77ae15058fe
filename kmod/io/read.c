// SPDX-License-Identifier: GPL-2.0
/*
 * Reads.
 *
 * A bio is served from the front, without locks, for as long as its blocks are
 * there (hit.h).  The rest is planned here, at the origin's prices, and walked in miss.c.
 */
#include "admission.h"
#include "ahead/prefetch.h"
#include "ahead/readahead.h"
#include "decompress.h"
#include "filler.h"
#include "hit.h"
#include "miss.h"
#include "submit.h"

/* Reading the clock costs a good part of a hit.  Primes, to miss any rhythm in the load. */
#define RC_READS_PER_TIMED	61
#define RC_MISSES_PER_TIMED	17

/* What is fetched early is sent on behalf of the bio, which must last that long. */
static noinline void look_ahead(struct rc_request *request, const struct rc_stream_request *stream,
				bool may_pass)
{
	struct rc_prefetch_request plan;
	struct rc_io *io = request->io;

	rc_prefetch_plan(io, request->bio, stream, &plan);
	request->no_fill |= may_pass && !plan.before && !plan.after;
	request->after = plan.after;
	if (!stream->ahead_count && !plan.nr_extents) {
		rc_miss_start(request, plan.before);
		return;
	}

	atomic_inc(&request->pending);
	rc_miss_start(request, plan.before);
	if (stream->ahead_count)
		rc_read_ahead(request, RC_READ_AHEAD, stream->ahead_first, stream->ahead_count);
	if (plan.nr_extents)
		rc_prefetch_issue(request, &plan);
	rc_request_put(request);
}

static u64 time_miss(struct rc_io *io, u64 start_ns)
{
	struct rc_cpu_counters __percpu *cpu = io->cache.counters.cpu;

	/* If there was no hit to time here, try again soon. */
	if (start_ns)
		this_cpu_write(cpu->reads_until_timed, RC_MISSES_PER_TIMED - 1);
	if (!start_ns && this_cpu_dec_return(cpu->misses_until_timed) >= 0)
		return 0;
	this_cpu_write(cpu->misses_until_timed, RC_MISSES_PER_TIMED - 1);
	return start_ns ?: ktime_get_ns();
}

/* The hit path has served @bio as far as @iter, and has @missed if the next block is absent. */
static void read_rest(struct rc_io *io, struct bio *bio, struct rc_request *request,
		      const struct bvec_iter *iter, bool missed, u64 start_ns)
{
	struct rc_stream_request stream = rc_stream_request(io, bio);
	struct rc_streams *streams = READ_ONCE(io->reads);
	bool passthrough = rc_io_mode(io) == RC_PASSTHROUGH;
	bool no_reuse = rc_sees_no_reuse(io), may_pass, looks_ahead;

	start_ns = time_miss(io, start_ns);
	stream.missed = missed;
	stream.prices = rc_origin_prices(&io->origin.meter);
	/* Fetching early saves a wait, but costs a copy that might have been spared. */
	looks_ahead = !rc_read_takes_under(&stream.prices, no_reuse ? RC_CPU_BOUND_NS :
					   RC_OWN_REQUEST_NS + RC_OWN_BLOCK_NS);
	if (looks_ahead)
		stream.max_window = rc_max_window(READ_ONCE(io->readahead), stream.capacity);
	if (streams && (stream.max_window || stream.cutoff))
		rc_streams_note(streams, &stream);
	if (!stream.bypass && !passthrough)
		rc_estimator_note(&io->cache.estimator, stream.first, stream.end - stream.first,
				  true);
	may_pass = unlikely(no_reuse) && missed && rc_may_skip_admission(io, stream.first);

	rc_request_init(request, io, bio, NULL);
	request->iter = *iter;
	request->outcomes[RC_HIT] = rc_key_of(iter->bi_sector) - stream.first;
	request->start_ns = start_ns;
	request->no_fill = stream.bypass || passthrough;
	request->rounds = rc_rounding_pays(&stream.prices, stream.end - stream.first);
	request->bridge = rc_longest_bridge(&stream.prices);
	request->bouncing_pays = rc_copying_pays(&stream.prices, stream.end - stream.first);
	request->after = 0;
	request->reason = stream.in_stream ? RC_ON_DEMAND_SEQUENTIAL : RC_ON_DEMAND;
	request->filler = rc_filler(bio->bi_ioprio);
	if (stream.ahead_count || (looks_ahead && rc_prefetching(io))) {
		look_ahead(request, &stream, may_pass);
	} else {
		request->no_fill |= may_pass;
		rc_miss_start(request, 0);
	}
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
