// SPDX-License-Identifier: GPL-2.0
/*
 * Predictive: evict the block with the fewest expected hits for the time it
 * would stay.
 *
 * Each use puts a block in a class by its score, a count of earlier uses that
 * fades with time.  Scores outlive eviction (memories.h).  For each class it is
 * learnt how soon its blocks are used again, and so what one is worth at each
 * age (reuse.h).  Worth mostly falls with age, or rises to a peak first, so the
 * cheapest block of a class is its oldest or its newest.  A queue for each class
 * therefore finds the victim among eighteen candidates, with no sampling.
 *
 * Time is counted in uses, 64 epochs to a capacity's worth.  A second use in one
 * epoch is the same use.  Hits move the clock only as far as misses have paid
 * for, so a cache that rarely misses keeps a history that is long enough, and
 * one that never does stops the clock and takes no more locks.
 *
 * node->level is the score, and node->time the epoch of the last use.
 */
#include "memories.h"
#include "queue.h"
#include "reuse.h"

#define NR_CLASSES	9
/* The queue of the last epoch's blocks, which are spared. */
#define FRESH		NR_CLASSES

/* The scores, and classes, of a first use.  A scan must not speak for other blocks. */
enum { FIRST_IN_STREAM, FIRST };

/* What a use adds to the score; less if it comes within that many epochs of the last. */
#define FULL_USE	16
#define SCORE_HALF_LIFE	(16 * RC_EPOCHS_PER_TURN)
#define HITS_PER_MISS	4
/* A lesson brings one class up to date.  A small cache gets fewer, as they cost no less. */
#define LESSONS_PER_TURN (8 * NR_CLASSES)
#define USES_PER_LESSON	16

struct predictive {
	struct rc_policy policy;
	struct rc_queue queue[NR_CLASSES + 1];
	struct rc_memories memories;

	u32 progress;		/* towards the next epoch */
	u32 paid_hits;
	u32 uses_until_lesson;
	u32 next_lesson;

	/* The end of a queue that is cheapest, and how many more victims it will supply. */
	u32 cheapest;
	bool newest_first;
	u32 victims_left;

	struct rc_reuse reuse[NR_CLASSES];
	u32 storage[];
};

static struct predictive *to_predictive(struct rc_policy *policy)
{
	return container_of(policy, struct predictive, policy);
}

static size_t predictive_size(u32 capacity)
{
	return sizeof(struct predictive) + rc_memories_size(capacity);
}

static void predictive_init(struct rc_policy *policy)
{
	struct predictive *self = to_predictive(policy);
	u32 i;

	policy->epoch = 1;
	rc_memories_init(&self->memories, policy->capacity, self->storage);
	for (i = 0; i < ARRAY_SIZE(self->queue); i++)
		rc_queue_init(&self->queue[i]);
	for (i = 0; i < NR_CLASSES; i++)
		rc_reuse_learn(&self->reuse[i], i, policy->capacity, policy->epoch);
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

static void advance_clock(struct predictive *self)
{
	struct rc_policy *policy = &self->policy;

	for (self->progress += RC_EPOCHS_PER_TURN; self->progress >= policy->capacity;
	     self->progress -= policy->capacity)
		WRITE_ONCE(policy->epoch, policy->epoch + 1);
}

/* A fixed share of the work of learning. */
static void pass_time(struct predictive *self)
{
	struct rc_policy *policy = &self->policy;
	struct rc_memory *waiting;

	advance_clock(self);
	waiting = rc_memories_sweep(&self->memories, policy->epoch);
	if (waiting)
		rc_reuse_note_sighting(&self->reuse[class_of(waiting->score)],
				       rc_memory_age(waiting, policy->epoch));

	if (self->uses_until_lesson--)
		return;
	self->uses_until_lesson = max_t(u32, policy->capacity / LESSONS_PER_TURN, USES_PER_LESSON);
	self->next_lesson = (self->next_lesson + 1) % NR_CLASSES;
	if (self->reuse[self->next_lesson].has_news)
		rc_reuse_learn(&self->reuse[self->next_lesson], self->next_lesson, policy->capacity,
			       policy->epoch);
}

static void push(struct predictive *self, struct rc_node *node, u32 queue)
{
	node->queue = queue;
	rc_queue_push(&self->queue[queue], node);
}

/* @node is in no queue. */
static __always_inline void record_use(struct predictive *self, struct rc_node *node,
				       struct rc_memory *memory, u32 score)
{
	struct rc_queue *fresh = &self->queue[FRESH];
	u32 epoch = self->policy.epoch;

	memory->epoch = epoch;
	memory->score = score;
	node->level = score;
	WRITE_ONCE(node->time, epoch);

	push(self, node, FRESH);
	if (fresh->count > self->policy.capacity / RC_EPOCHS_PER_TURN) {
		node = rc_queue_oldest(fresh);
		rc_queue_remove(fresh, node);
		push(self, node, class_of(node->level));
	}
}

/* @score holds if @node is not remembered. */
static void use(struct predictive *self, struct rc_node *node, u32 score)
{
	struct rc_memory *memory;
	bool found;

	memory = rc_memories_get(&self->memories, node->key, self->policy.epoch, &found);
	if (found) {
		u32 age = rc_memory_age(memory, self->policy.epoch);

		rc_reuse_note_return(&self->reuse[class_of(memory->score)], age);
		score = next_score(memory->score, age);
	}
	record_use(self, node, memory, score);
}

static void predictive_insert(struct rc_policy *policy, struct rc_node *node)
{
	struct predictive *self = to_predictive(policy);

	self->paid_hits = min(self->paid_hits + HITS_PER_MISS, policy->capacity);
	pass_time(self);
	use(self, node, node->streamed ? FIRST_IN_STREAM : FIRST);
}

static void predictive_adopt(struct rc_policy *policy, struct rc_node *node)
{
	struct predictive *self = to_predictive(policy);
	bool found;

	advance_clock(self);
	record_use(self, node, rc_memories_get(&self->memories, node->key, policy->epoch, &found),
		   FULL_USE * rc_node_hits(node, policy->generation) ?: FIRST);
}

static void predictive_hit(struct rc_policy *policy, struct rc_node *node)
{
	struct predictive *self = to_predictive(policy);

	if (self->paid_hits) {
		self->paid_hits--;
		pass_time(self);
	}
	rc_queue_remove(&self->queue[node->queue], node);
	use(self, node, next_score(node->level, policy->epoch - node->time));
}

static u32 worth(struct predictive *self, const struct rc_node *node)
{
	return self->reuse[node->queue].worth[rc_age_bucket(self->policy.epoch - node->time)];
}

static void find_cheapest(struct predictive *self)
{
	u64 lowest = BIT_ULL(32);
	u32 class;

	self->cheapest = FRESH;
	self->newest_first = false;
	for (class = 0; class < NR_CLASSES; class++) {
		struct rc_queue *queue = &self->queue[class];
		u32 oldest, newest;

		if (!queue->count)
			continue;
		oldest = worth(self, rc_queue_oldest(queue));
		newest = worth(self, rc_queue_newest(queue));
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
	struct rc_memory *memory = evicted ? NULL : rc_memories_find(&self->memories, node->key);

	rc_queue_remove(&self->queue[node->queue], node);
	if (memory)
		memory->tag = 0;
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
