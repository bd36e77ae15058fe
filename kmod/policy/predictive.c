// SPDX-License-Identifier: GPL-2.0
/*
 * Predictive: evict the block with the fewest expected hits for the time it
 * would stay.
 *
 * Each use puts a block in a class by its score, a count of earlier uses that
 * fades with time.  Scores outlive eviction (scores.h).  For each class it is
 * learnt how soon its blocks are used again, and so their hit density at each age
 * (hazard.h).  That mostly falls with age, or rises to a peak first, so the
 * cheapest block of a class is its oldest or its newest.  A queue for each class
 * therefore finds the victim among eighteen candidates, with no sampling.
 *
 * Time is counted in uses, 64 epochs to a capacity's worth.  A second use in one
 * epoch is the same use.  Hits move the clock only as far as misses have paid
 * for, so a cache that rarely misses keeps a score table that is long enough, and
 * one that never does stops the clock and takes no more locks.
 *
 * Learning is too slow for a scan, and a long one makes every other block look
 * abandoned.  So while next to none of the first uses return, they make room for
 * each other, and blocks that have been used again stay.
 *
 * node->level is the score, and node->time the epoch of the last use.
 */
#include "containers/hazard.h"
#include "containers/queue.h"
#include "containers/scores.h"

#define NR_CLASSES	9
/* The queue of the last epoch's blocks, which are spared. */
#define FRESH		NR_CLASSES

/* The scores, and classes, of a first use.  A scan must not speak for other blocks. */
enum { FIRST_IN_STREAM, FIRST };

/* What a use adds to the score; less if it comes within that many epochs of the last. */
#define FULL_USE	16
#define SCORE_HALF_LIFE	(16 * RC_EPOCHS_PER_CAPACITY)
#define HITS_PER_MISS	4
/* An update is of one class.  A small cache gets fewer, as they cost no less. */
#define UPDATES_PER_CAPACITY (8 * NR_CLASSES)
#define USES_PER_UPDATE	16
/* First uses are a scan if fewer than one in this many returns. */
#define USES_PER_RETURN	64
#define SHORTEST_SCAN	32
#define HITS_TO_PROVE	2

struct predictive {
	struct rc_policy policy;
	struct rc_queue queue[NR_CLASSES + 1];
	struct rc_score_table scores;

	u32 progress;		/* towards the next epoch */
	u32 paid_hits;
	u32 uses_until_update;
	u32 next_update;
	/* For each class of first uses, those that no return has made up for. */
	u32 unreturned[FIRST + 1];

	/* The end of a queue that is cheapest, and how many more victims it will supply. */
	u32 cheapest;
	bool newest_first;
	u32 victims_left;

	struct rc_hazard hazard[NR_CLASSES];
	u32 storage[];
};

static struct predictive *to_predictive(struct rc_policy *policy)
{
	return container_of(policy, struct predictive, policy);
}

static size_t predictive_size(u32 capacity)
{
	return sizeof(struct predictive) + rc_scores_size(capacity);
}

static void predictive_init(struct rc_policy *policy)
{
	struct predictive *self = to_predictive(policy);
	u32 i;

	policy->epoch = 1;
	rc_scores_init(&self->scores, policy->capacity, self->storage);
	for (i = 0; i < ARRAY_SIZE(self->queue); i++)
		rc_queue_init(&self->queue[i]);
	for (i = 0; i < NR_CLASSES; i++)
		rc_hazard_update(&self->hazard[i], i, policy->capacity, policy->epoch);
}

/* Above the first uses, two classes for each doubling of the uses. */
static u32 class_of(u32 score)
{
	u32 uses = FULL_USE + score;

	if (score <= FIRST)
		return score;
	return min_t(u32, FIRST + 1 + ilog2(uses * uses / (FULL_USE * FULL_USE)), NR_CLASSES - 1);
}

static u32 next_score(u32 score, u32 age)
{
	u32 halvings = min_t(u32, age / SCORE_HALF_LIFE, 8), rest = age % SCORE_HALF_LIFE;

	score = (score > FIRST ? score : 0) + min_t(u32, age, FULL_USE);
	score -= (score * rest + SCORE_HALF_LIFE) / (2 * SCORE_HALF_LIFE);
	return max_t(u32, min_t(u32, score >> halvings, 255), RC_SCORE_REUSED);
}

static __always_inline void advance_clock(struct predictive *self)
{
	struct rc_policy *policy = &self->policy;

	for (self->progress += RC_EPOCHS_PER_CAPACITY; self->progress >= policy->capacity;
	     self->progress -= policy->capacity)
		WRITE_ONCE(policy->epoch, policy->epoch + 1);
}

static noinline void update_next_class(struct predictive *self)
{
	struct rc_policy *policy = &self->policy;

	self->uses_until_update = max_t(u32, policy->capacity / UPDATES_PER_CAPACITY,
					USES_PER_UPDATE);
	self->next_update = (self->next_update + 1) % NR_CLASSES;
	if (self->hazard[self->next_update].changed)
		rc_hazard_update(&self->hazard[self->next_update], self->next_update,
				 policy->capacity, policy->epoch);
}

/* A fixed share of the work of learning. */
static __always_inline void advance(struct predictive *self)
{
	u32 waiting;

	advance_clock(self);
	waiting = rc_scores_sweep(&self->scores, self->policy.epoch);
	if (waiting)
		rc_hazard_note_exposure(&self->hazard[class_of(rc_score_of(waiting))],
					rc_scores_age(waiting, self->policy.epoch));
	if (unlikely(!self->uses_until_update--))
		update_next_class(self);
}

static void push(struct predictive *self, struct rc_node *node, u32 queue)
{
	node->queue = queue;
	rc_queue_push(&self->queue[queue], node);
}

/*
 * A few blocks can be hit for any length of time without ending the epoch in
 * which they came.  Only their count of hits tells them from a scan.
 */
static u32 queue_for(const struct rc_node *node)
{
	if (node->level <= FIRST && (READ_ONCE(node->use) & RC_USE_MAX_HITS) >= HITS_TO_PROVE)
		return class_of(RC_SCORE_REUSED);
	return class_of(node->level);
}

/* @node is in no queue, and its @entry in the score table has just been renewed. */
static __always_inline void record_use(struct predictive *self, struct rc_node *node,
				       u32 *entry, u32 score)
{
	struct rc_queue *fresh = &self->queue[FRESH];

	*entry += score;
	node->level = score;
	WRITE_ONCE(node->time, self->policy.epoch);

	push(self, node, FRESH);
	if (fresh->count > self->policy.capacity / RC_EPOCHS_PER_CAPACITY) {
		node = rc_queue_oldest(fresh);
		rc_queue_remove(fresh, node);
		push(self, node, queue_for(node));
	}
}

/* Learn from the return of a block whose @last entry this was.  Returns its new score. */
static u32 note_return(struct predictive *self, u32 last)
{
	u32 age = rc_scores_age(last, self->policy.epoch), score = rc_score_of(last);

	rc_hazard_note_reuse(&self->hazard[class_of(score)], age);
	if (score <= FIRST)
		self->unreturned[score] -= min_t(u32, self->unreturned[score], USES_PER_RETURN);
	return next_score(score, age);
}

/* @score holds if @node is not remembered. */
static __always_inline void use(struct predictive *self, struct rc_node *node, u32 score)
{
	u32 *set = rc_scores_set(&self->scores, node->key);
	u32 last = rc_scores_renew(set, node->key, self->policy.epoch);

	if (last)
		score = note_return(self, last);
	else if (score <= FIRST && self->unreturned[score] < self->policy.capacity)
		self->unreturned[score]++;
	record_use(self, node, set, score);
}

static void predictive_insert(struct rc_policy *policy, struct rc_node *node)
{
	struct predictive *self = to_predictive(policy);

	self->paid_hits = min(self->paid_hits + HITS_PER_MISS, policy->capacity);
	advance(self);
	use(self, node, node->streamed ? FIRST_IN_STREAM : FIRST);
}

static void predictive_adopt(struct rc_policy *policy, struct rc_node *node)
{
	struct predictive *self = to_predictive(policy);
	u32 *set = rc_scores_set(&self->scores, node->key);

	advance_clock(self);
	rc_scores_renew(set, node->key, policy->epoch);
	record_use(self, node, set, FULL_USE * rc_node_hits(node, policy->generation) ?: FIRST);
}

static void predictive_hit(struct rc_policy *policy, struct rc_node *node)
{
	struct predictive *self = to_predictive(policy);

	if (self->paid_hits) {
		self->paid_hits--;
		advance(self);
	}
	rc_queue_remove(&self->queue[node->queue], node);
	use(self, node, next_score(node->level, policy->epoch - node->time));
}

static u32 hit_density(struct predictive *self, const struct rc_node *node)
{
	u32 age = self->policy.epoch - node->time;

	return self->hazard[node->queue].hit_density[rc_age_bucket(age)];
}

/* A scan is over once its blocks are gone and no more arrive. */
static bool is_scan(struct predictive *self, u32 class)
{
	struct rc_queue *fresh = &self->queue[FRESH];

	if (self->unreturned[class] <=
	    max_t(u32, self->policy.capacity / RC_EPOCHS_PER_CAPACITY, SHORTEST_SCAN))
		return false;
	return self->queue[class].count || (fresh->count && rc_queue_newest(fresh)->level == class);
}

static void find_cheapest(struct predictive *self)
{
	bool scan = is_scan(self, FIRST_IN_STREAM) || is_scan(self, FIRST);
	u64 lowest = BIT_ULL(32);
	u32 class;

	self->cheapest = FRESH;
	self->newest_first = false;
	for (class = 0; class < NR_CLASSES; class++) {
		struct rc_queue *queue = &self->queue[class];
		u32 oldest, newest;

		/* In a scan, look no further than the lowest class that can supply a victim. */
		if (scan && class > FIRST && self->cheapest != FRESH)
			break;
		if (!queue->count)
			continue;
		oldest = hit_density(self, rc_queue_oldest(queue));
		newest = hit_density(self, rc_queue_newest(queue));
		if (min(oldest, newest) < lowest) {
			lowest = min(oldest, newest);
			self->cheapest = class;
			self->newest_first = newest < oldest;
		}
	}
	self->victims_left = min_t(u32, self->policy.capacity / 256, 15);
}

static struct rc_node *predictive_victim(struct rc_policy *policy)
{
	struct predictive *self = to_predictive(policy);
	struct rc_queue *queue;

	if (!self->victims_left-- || !self->queue[self->cheapest].count)
		find_cheapest(self);
	queue = &self->queue[self->cheapest];
	return self->newest_first ? rc_queue_newest(queue) : rc_queue_oldest(queue);
}

/* A refused victim is inserted again later, and that must not pass for a return. */
static void predictive_remove(struct rc_policy *policy, struct rc_node *node, bool evicted)
{
	struct predictive *self = to_predictive(policy);

	rc_queue_remove(&self->queue[node->queue], node);
	if (!evicted)
		rc_scores_forget(&self->scores, node->key);
}

const struct rc_policy_ops rc_predictive_ops = {
	.name = "predictive",
	.size = predictive_size,
	.init = predictive_init,
	.insert = predictive_insert,
	.adopt = predictive_adopt,
	.hit = predictive_hit,
	.victim = predictive_victim,
	.remove = predictive_remove,
};
