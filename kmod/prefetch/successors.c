// SPDX-License-Identifier: GPL-2.0
/*
 * Proposing what came next when the same request was seen before.  Such a match
 * scores a point for each request before it that has come before this one too.
 */
#include "plan.h"

#define DEPTH		8
#define MAX_SUCCESSORS	24
#define TRIALS		8

struct match {
	u32 after;
	u8 score;
	u8 age;
	bool same_length;
};

struct successor {
	u32 first;
	u8 length;
	u8 match;	/* the best that it followed */
	u8 step;	/* the requests between them */
	u8 votes;	/* a bit for each match that it followed */
};

static bool is_recent(const struct rc_plan *plan, u32 first)
{
	u32 i;

	for (i = 0; i < plan->nr_recent; i++)
		if (plan->recent[i].first == first)
			return true;
	return false;
}

static struct match score_match(const struct rc_plan *plan, u32 position)
{
	const struct rc_history *history = &plan->prefetcher->history;
	struct match match = {};
	struct rc_past_read entry;
	u32 i;

	if (!rc_history_read(history, position, &entry))
		return match;

	match.after = entry.after;
	match.age = rc_magnitude(rc_history_age(history, position) >> 6, 15);
	match.same_length = entry.length == plan->length;
	for (i = 0; i < RC_CONTEXT && rc_history_read(history, entry.before, &entry); i++)
		match.score += is_recent(plan, entry.first);
	return match;
}

/* Best first, and the newest among equals. */
static void rank_matches(const struct rc_plan *plan, struct match *matches)
{
	u32 i, rank;

	for (i = 0; i < plan->nr_matches; i++) {
		struct match match = score_match(plan, plan->matches[i]);

		for (rank = i; rank && matches[rank - 1].score < match.score; rank--)
			matches[rank] = matches[rank - 1];
		matches[rank] = match;
	}
}

static u32 gather(const struct rc_plan *plan, const struct match *matches,
		  struct successor *successors)
{
	const struct rc_history *history = &plan->prefetcher->history;
	u32 count = 0, match, step, i;

	for (match = 0; match < plan->nr_matches; match++) {
		struct rc_past_read entry = { .after = matches[match].after };

		for (step = 0; step < DEPTH && rc_history_read(history, entry.after, &entry);
		     step++) {
			for (i = 0; i < count && successors[i].first != entry.first; i++)
				;
			if (i < count)
				successors[i].votes |= BIT(match);
			else if (count < MAX_SUCCESSORS)
				successors[count++] = (struct successor) {
					entry.first, min_t(u32, entry.length, RC_LONGEST_PROPOSAL),
					match, step, BIT(match)
				};
		}
	}
	return count;
}

/* Facts that share a byte are weighed in combination. */
static struct rc_features describe(const struct rc_plan *plan, const struct match *matches,
				   const struct successor *next)
{
	u32 distance = rc_magnitude(rc_plan_distance(plan, next->first) >> 2, 15);
	const struct match *match = &matches[next->match];
	u32 step = rc_magnitude(next->step, 7), score = match->score;

	return (struct rc_features) { RC_SUCCESSOR, 0, {
		score << 3 | step,
		next->votes << 4 | (plan->nr_matches - 1) << 2 | min(score / 2, 3U),
		distance << 4 | min(score, 3U) << 2 | step / 2,
		match->age << 4 | match->same_length << 3 | plan->nr_matches,
		(plan->outcomes & 63) << 2 | next->match,
		rc_magnitude(next->length, 7) << 4 | rc_magnitude(plan->length, 7) << 1 |
			plan->request->stream->in_stream,
		(matches[0].score - score) << 4 | next->votes,
	} };
}

void rc_propose_successors(struct rc_plan *plan)
{
	struct successor successors[MAX_SUCCESSORS];
	struct match matches[RC_MAX_MATCHES];
	u32 count, i;

	rank_matches(plan, matches);
	count = gather(plan, matches, successors);
	for (i = 0; i < count; i++) {
		const struct successor *next = &successors[i];
		struct rc_extent extent = { rc_plan_block(plan, next->first), next->length };
		struct rc_features features = describe(plan, matches, next);

		rc_plan_propose(plan, extent, &features);
		if (rc_plan_random(plan, count) < TRIALS)
			rc_plan_watch(plan, extent, &features);
	}
}
