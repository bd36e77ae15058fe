/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chance that a block will be read soon, learnt by logistic regression from
 * trials: blocks that are watched, whether or not they were fetched.
 *
 * Any number of callers may run at once, with no lock: a race loses a lesson.
 */
#ifndef RC_PREFETCH_MODEL_H
#define RC_PREFETCH_MODEL_H

#include "../estimate/prices.h"

#define RC_NR_FEATURES	7
/* Why a block is proposed.  Each source has weights of its own. */
enum rc_source {
	RC_SUCCESSOR,
	RC_NEIGHBOUR,
	RC_WIDENING,
	RC_NR_SOURCES,
	RC_BY_CHANCE = RC_NR_SOURCES,	/* picked at random, for comparison */
};

/* Where in a read a block is. */
#define RC_FIRST_OF_READ	1
#define RC_LAST_OF_READ		2

struct rc_features {
	u8 source:4;
	u8 edge:4;		/* if not 0, the block counts as read only in that place */
	u8 value[RC_NR_FEATURES];
};

struct rc_trial {
	u32 block;		/* its low bits */
	u32 deadline;		/* by the clock */
	u64 features;
};

/* Starts as zeroes, but for the trials and the horizon. */
struct rc_model {
	struct rc_trial *trials;
	u32 nr_trials;
	u32 horizon;		/* what "soon" means, by the clock */
	u32 clock;		/* in blocks that have entered the cache */
	s16 by_chance;
	s16 weights[RC_NR_SOURCES][RC_NR_FEATURES][256];
};

/* Of RC_CERTAIN. */
u32 rc_model_chance(const struct rc_model *model, const struct rc_features *features);

/* Watch @block, which is absent, unless another trial is in the way. */
void rc_model_watch(struct rc_model *model, u64 block, const struct rc_features *features);

/* @block is being read, at these @edges of the read. */
void rc_model_note_read(struct rc_model *model, u64 block, unsigned int edges);

static inline void rc_model_advance(struct rc_model *model, u32 blocks)
{
	WRITE_ONCE(model->clock, READ_ONCE(model->clock) + blocks);
}

#endif
