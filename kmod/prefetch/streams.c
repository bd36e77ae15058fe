// SPDX-License-Identifier: GPL-2.0
/*
 * Any request may be the start of a stream, so it leaves a candidate: one word in
 * a hash table, filed under the block that would come next.  Three requests in
 * quick succession turn a candidate into a stream.  With hundreds of others in
 * between, chance is likelier, and it takes five.  A CPU that sees nothing but
 * random requests files only a sample of them.
 *
 * Streams are filed under the region that they are in, and move as they go.  A
 * stream reads ahead when half of its last window is left, and doubles the window
 * each time, as far as streams of its length have gone on often enough to pay for it
 * (lengths.h).  It also backs off in three ways.  A reader that skips halves the window,
 * and so does one so slow among the others that its blocks might not last.  One
 * that finds its read-ahead evicted ends the stream.
 *
 * A transport or a pool of threads reorders requests.  For the cutoff, those that land near
 * a stream that is under way belong to it.
 */
#include "../policy/sharding.h"
#include "streams.h"

#define MIN_WINDOW		4
#define REGION_SHIFT		8

/* The gaps between two requests of a stream, in requests, and what each is worth. */
#define SHORT_GAP		64
#define LONGEST_GAP		4096
#define CUTOFF_GAP		1024
#define SHORT_GAP_SCORE		2
#define STREAM_SCORE		4

/* A stream has ended when it has been idle for so many of its gaps, and a short one. */
#define IDLE_GAPS		8
#define SETS_PER_SWEEP		(RC_STREAM_SETS / 4)

/* Read-ahead that is mostly wasted clutters the cache, even where the origin is not troubled. */
#define LEAST_CHANCE		(RC_CERTAIN / 4)
#define SURE_CHANCE		(RC_CERTAIN / 16 * 15)

/* By how much a request can be out of order: in requests, and in blocks. */
#define DISORDER		32
#define MAX_DISORDER		4096

#define CLOCK_BATCH		16
#define RANDOM_RUN		256
#define RANDOM_SAMPLE		16

/* A candidate, from the top: the low bits of its next block, its length, time and score. */
#define SCORE_BITS	6
#define TIME_BITS	16
#define LENGTH_BITS	20
#define LENGTH_SHIFT	(SCORE_BITS + TIME_BITS)
#define NEXT_SHIFT	(LENGTH_SHIFT + LENGTH_BITS)

#define EACH_BYTE	0x0101010101010101ULL

struct candidate {
	u64 length;
	u32 score;
	u32 gap;
};

struct filing {
	u32 set;
	u8 tag;
};

static __always_inline struct filing filing_of(u64 region)
{
	u32 hash = rc_hash_key(region);

	return (struct filing) { rc_scale_hash(hash, RC_STREAM_SETS), hash >> 8 | 1 };
}

static struct rc_stream read_stream(const struct rc_stream *entry)
{
	return (struct rc_stream) {
		READ_ONCE(entry->next), READ_ONCE(entry->length), READ_ONCE(entry->lead),
		READ_ONCE(entry->window), READ_ONCE(entry->gap), READ_ONCE(entry->seen_at),
		READ_ONCE(entry->planned_at),
	};
}

static void write_stream(struct rc_stream *entry, const struct rc_stream *stream)
{
	WRITE_ONCE(entry->next, stream->next);
	WRITE_ONCE(entry->length, stream->length);
	WRITE_ONCE(entry->lead, stream->lead);
	WRITE_ONCE(entry->window, stream->window);
	WRITE_ONCE(entry->gap, stream->gap);
	WRITE_ONCE(entry->seen_at, stream->seen_at);
	WRITE_ONCE(entry->planned_at, stream->planned_at);
}

/* A request that ends inside a block leaves the next one to begin there. */
static noinline struct rc_stream *search_set(struct rc_streams *streams, struct filing filing,
					     u64 first)
{
	struct rc_stream *entry = streams->streams[filing.set];
	u32 way;

	for (way = 0; way < RC_STREAM_WAYS; way++, entry++)
		if (READ_ONCE(streams->tags[filing.set].way[way]) == filing.tag &&
		    first + 1 - READ_ONCE(entry->next) <= READ_ONCE(entry->lead) + 1U)
			return entry;
	return NULL;
}

static __always_inline struct rc_stream *find_in_region(struct rc_streams *streams, u64 region,
							u64 first)
{
	struct filing filing = filing_of(region);
	u64 differences = READ_ONCE(streams->tags[filing.set].all) ^ filing.tag * EACH_BYTE;

	/* Is any byte of that zero? */
	if (likely(!((differences - EACH_BYTE) & ~differences & EACH_BYTE << 7)))
		return NULL;
	return search_set(streams, filing, first);
}

/* The stream that a request for block @first continues, or NULL. */
static __always_inline struct rc_stream *find_stream(struct rc_streams *streams, u64 first)
{
	u64 region = (first + 1) >> REGION_SHIFT;

	return find_in_region(streams, region, first) ?: find_in_region(streams, region - 1, first);
}

static void remove_stream(struct rc_streams *streams, struct rc_stream *entry)
{
	u32 index = entry - streams->streams[0];

	WRITE_ONCE(streams->tags[index / RC_STREAM_WAYS].way[index % RC_STREAM_WAYS], 0);
}

/* Takes the place of the one in its set that has been idle for longest. */
static void add_stream(struct rc_streams *streams, const struct rc_stream *stream)
{
	struct filing filing = filing_of(stream->next >> REGION_SHIFT);
	u8 *tags = streams->tags[filing.set].way;
	u32 way, chosen = 0, longest = 0;

	for (way = 0; way < RC_STREAM_WAYS; way++) {
		u32 idle = stream->seen_at - READ_ONCE(streams->streams[filing.set][way].seen_at);

		if (!READ_ONCE(tags[way])) {
			chosen = way;
			break;
		}
		if (idle > longest) {
			longest = idle;
			chosen = way;
		}
	}
	write_stream(&streams->streams[filing.set][chosen], stream);
	WRITE_ONCE(tags[chosen], filing.tag);
}

static void note_if_ended(struct rc_streams *streams, struct rc_stream *entry, u32 now)
{
	u32 gap = READ_ONCE(entry->gap);

	if (!gap || now - READ_ONCE(entry->seen_at) <= IDLE_GAPS * gap + SHORT_GAP)
		return;
	WRITE_ONCE(entry->gap, 0);
	rc_lengths_note(&streams->lengths, READ_ONCE(entry->length));
}

/* Nothing announces the end of a stream, so each new one looks at a part of the others. */
static void sweep(struct rc_streams *streams)
{
	u32 first = READ_ONCE(streams->next_to_sweep), now = READ_ONCE(streams->clock), set, way;

	WRITE_ONCE(streams->next_to_sweep, (first + SETS_PER_SWEEP) % RC_STREAM_SETS);
	for (set = first; set < first + SETS_PER_SWEEP; set++)
		for (way = 0; READ_ONCE(streams->tags[set].all) && way < RC_STREAM_WAYS; way++)
			if (READ_ONCE(streams->tags[set].way[way]))
				note_if_ended(streams, &streams->streams[set][way], now);
}

static u64 next_window(const struct rc_stream *stream, const struct rc_stream_request *request)
{
	u64 size = request->end - request->first, room = request->capacity / RC_READ_AHEAD_SHARE;
	u32 elapsed = stream->seen_at - stream->planned_at;
	/* About so many blocks have entered the cache while it used up one window. */
	u64 admitted = (elapsed - min_t(u32, elapsed, CLOCK_BATCH)) * size;

	if (!stream->window)
		return 3 * size;
	if (2 * admitted > room)
		return stream->window / 2;
	return 4 * admitted > room ? stream->window : 2 * stream->window;
}

/* The part of @window that pays. */
static u32 worthwhile(struct rc_streams *streams, const struct rc_stream *stream,
		      const struct rc_stream_request *request, u32 window)
{
	u32 size = min_t(u64, request->end - request->first, RC_LONGEST_WINDOW);
	u32 chance = max_t(u32, rc_break_even(&request->prices, size, false), LEAST_CHANCE);
	u32 reach = rc_lengths_reach(&streams->lengths, stream->length, chance,
				     stream->lead + window);

	window = reach - min_t(u32, reach, stream->lead);
	if (request->prices.room)
		return window;
	/* Its request then costs as much as the reader's own.  It must spare two, or surely one. */
	window -= window % size;
	if (min(window, request->prices.max_blocks) >= 2 * size)
		return window;
	reach = rc_lengths_reach(&streams->lengths, stream->length, SURE_CHANCE,
				 stream->lead + window);
	return reach == stream->lead + window ? window : 0;
}

static void plan_read_ahead(struct rc_streams *streams, struct rc_stream *stream,
			    struct rc_stream_request *request)
{
	u64 window;

	/* A part of the next request would only make two of it. */
	if (2 * stream->lead > stream->window ||
	    request->max_window < request->end - request->first)
		return;

	window = min_t(u64, max_t(u64, next_window(stream, request), MIN_WINDOW),
		       request->max_window);
	if (request->cutoff)
		window = min(window, request->cutoff -
				     min(request->cutoff, stream->length + stream->lead));
	window = worthwhile(streams, stream, request, window);
	if (!window)
		return;

	request->ahead_first = stream->next + stream->lead;
	request->ahead_count = window;
	stream->window = window;
	stream->lead += window;
	stream->planned_at = stream->seen_at;
}

static void advance(struct rc_streams *streams, struct rc_stream *stream,
		    struct rc_stream_request *request)
{
	u64 first = max(request->first, stream->next), ahead = stream->next + stream->lead;
	u32 now = READ_ONCE(streams->clock);

	if (request->end <= stream->next)
		return;
	if (first - stream->next > stream->window / 4)
		stream->window /= 2;

	stream->gap = max_t(u32, min_t(u32, now - stream->seen_at, LONGEST_GAP),
			    stream->gap - stream->gap / IDLE_GAPS) ?: 1;
	stream->seen_at = now;
	stream->length += request->end - stream->next;
	stream->next = request->end;
	stream->lead = max(ahead, request->end) - request->end;
	plan_read_ahead(streams, stream, request);
}

static __always_inline u64 *candidate_entry(struct rc_streams *streams, u64 next)
{
	return &streams->candidates[rc_scale_hash(rc_hash_key(next), RC_NR_CANDIDATES)];
}

static __always_inline struct candidate unpack(struct rc_streams *streams, u64 word)
{
	return (struct candidate) {
		.length = word >> LENGTH_SHIFT & (BIT(LENGTH_BITS) - 1),
		.score = word & (BIT(SCORE_BITS) - 1),
		.gap = (READ_ONCE(streams->clock) - (word >> SCORE_BITS)) & (BIT(TIME_BITS) - 1),
	};
}

/* One with a higher score is not displaced until it has had its chance. */
static void add_candidate(struct rc_streams *streams, u64 next, u64 length, u32 score)
{
	u64 *entry = candidate_entry(streams, next);
	struct candidate other = unpack(streams, READ_ONCE(*entry));
	u64 time = READ_ONCE(streams->clock) & (BIT(TIME_BITS) - 1);

	if (other.score <= score || other.gap > LONGEST_GAP)
		WRITE_ONCE(*entry, next << NEXT_SHIFT | time << SCORE_BITS | score |
				   min_t(u64, length, BIT(LENGTH_BITS) - 1) << LENGTH_SHIFT);
}

static noinline bool join_stream(struct rc_streams *streams, struct rc_stream *entry,
				 struct rc_stream_request *request)
{
	struct rc_stream stream = read_stream(entry);
	u64 region = stream.next >> REGION_SHIFT;

	if (request->missed && request->first >= stream.next &&
	    request->end <= stream.next + stream.lead) {
		remove_stream(streams, entry);
		rc_lengths_note(&streams->lengths, stream.length);
		/* It starts again, but the cutoff goes on counting. */
		add_candidate(streams, request->end, stream.length + request->end - request->first,
			      0);
		return true;
	}

	advance(streams, &stream, request);
	request->in_stream = true;
	request->length = stream.length;
	request->bypass = request->cutoff && stream.length > request->cutoff;
	if (stream.next >> REGION_SHIFT == region) {
		write_stream(entry, &stream);
	} else {
		remove_stream(streams, entry);
		add_stream(streams, &stream);
	}
	return true;
}

static __always_inline bool is_random(const struct rc_stream_cpu *cpu)
{
	return READ_ONCE(cpu->random_run) >= RANDOM_RUN;
}

static __always_inline bool continue_stream(struct rc_streams *streams,
					    struct rc_stream_request *request)
{
	struct rc_stream *entry = find_stream(streams, request->first);
	u32 unclocked = READ_ONCE(request->cpu->unclocked) + 1;

	if (unlikely(!(unclocked % CLOCK_BATCH)) &&
	    (!is_random(request->cpu) || unclocked >= CLOCK_BATCH * RANDOM_SAMPLE)) {
		WRITE_ONCE(streams->clock, READ_ONCE(streams->clock) + unclocked);
		unclocked = 0;
	}
	WRITE_ONCE(request->cpu->unclocked, unclocked);
	return entry && join_stream(streams, entry, request);
}

bool rc_streams_continue(struct rc_streams *streams, struct rc_stream_request *request)
{
	return continue_stream(streams, request);
}

static void start_stream(struct rc_streams *streams, struct rc_stream_request *request,
			 const struct candidate *candidate)
{
	struct rc_stream stream = {
		.next = request->end,
		.length = candidate->length,
		.gap = candidate->gap ?: 1,
		.seen_at = READ_ONCE(streams->clock),
	};

	sweep(streams);
	request->in_stream = true;
	plan_read_ahead(streams, &stream, request);
	add_stream(streams, &stream);
}

/* In a small cache, random misses would often meet by chance over a longer one. */
static u32 longest_gap(const struct rc_stream_request *request)
{
	return max_t(u32, min_t(unsigned long, request->capacity / 4, LONGEST_GAP),
		     request->cutoff ? CUTOFF_GAP : SHORT_GAP);
}

static __always_inline bool has_candidate(struct rc_streams *streams, u64 next)
{
	return !((READ_ONCE(*candidate_entry(streams, next)) ^ next << NEXT_SHIFT) >> NEXT_SHIFT);
}

/* There may be a candidate that expects @first. */
static noinline void extend_candidate(struct rc_streams *streams,
				      struct rc_stream_request *request, u64 first)
{
	u64 *entry = candidate_entry(streams, first);
	struct candidate candidate = unpack(streams, READ_ONCE(*entry));

	if (has_candidate(streams, first) && candidate.length &&
	    candidate.gap <= longest_gap(request)) {
		WRITE_ONCE(*entry, 0);
		if (request->end > first)
			candidate.score += candidate.gap <= SHORT_GAP ? SHORT_GAP_SCORE : 1;
		candidate.length += request->end - first;
		/* One continuation after a long gap is often chance. */
		if (candidate.score >= SHORT_GAP_SCORE)
			WRITE_ONCE(request->cpu->random_run, 0);
	} else {
		candidate = (struct candidate) { .length = request->end - request->first };
	}

	request->bypass = request->cutoff && candidate.length > request->cutoff;
	if (request->bypass || candidate.score >= STREAM_SCORE)
		start_stream(streams, request, &candidate);
	else
		add_candidate(streams, request->end, candidate.length, candidate.score);
}

/* A stream that is under way, and that @request would continue if the order were kept. */
static noinline struct rc_stream *find_nearby(struct rc_streams *streams,
					      const struct rc_stream_request *request)
{
	u64 slack = min_t(u64, DISORDER * (request->end - request->first), MAX_DISORDER);
	u64 lowest = request->first - min(request->first, slack), region;
	u32 now = READ_ONCE(streams->clock), way;

	for (region = lowest >> REGION_SHIFT;
	     region <= (request->first + slack) >> REGION_SHIFT; region++) {
		struct filing filing = filing_of(region);
		struct rc_stream *entry = streams->streams[filing.set];

		for (way = 0; way < RC_STREAM_WAYS; way++, entry++)
			if (READ_ONCE(streams->tags[filing.set].way[way]) == filing.tag &&
			    READ_ONCE(entry->next) - lowest <= 2 * slack &&
			    now - READ_ONCE(entry->seen_at) <=
			    IDLE_GAPS * READ_ONCE(entry->gap) + SHORT_GAP)
				return entry;
	}
	return NULL;
}

void rc_streams_note(struct rc_streams *streams, struct rc_stream_request *request)
{
	struct rc_stream_cpu *cpu = request->cpu;
	struct rc_stream *nearby;
	u64 first = request->first;

	if (continue_stream(streams, request))
		return;

	nearby = request->cutoff ? find_nearby(streams, request) : NULL;
	if (nearby) {
		join_stream(streams, nearby, request);
		return;
	}

	if (request->starts_inside && has_candidate(streams, first + 1))
		first++;
	if (request->cutoff || has_candidate(streams, first)) {
		extend_candidate(streams, request, first);
		return;
	}

	if (!is_random(cpu))
		WRITE_ONCE(cpu->random_run, READ_ONCE(cpu->random_run) + 1);
	else if (rc_hash_key(first) >> 8 & (RANDOM_SAMPLE - 1))
		return;
	add_candidate(streams, request->end, request->end - first, 0);
}
