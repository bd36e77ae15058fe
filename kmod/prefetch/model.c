// SPDX-License-Identifier: GPL-2.0
/*
 * The weights of a block's features add up to the binary logarithm of its odds.
 * A trial should move each by the outcome, 0 or 1, less the predicted chance.
 * The second part is applied as the trial starts and the first when the block is
 * read.  So a trial that fails needs no more work, and the model errs on the low
 * side while it waits.
 */
#include "../policy/sharding.h"
#include "model.h"

#define ONE		2048
#define MIN_LOG_ODDS	(-12 * ONE)
#define MAX_LOG_ODDS	(8 * ONE)
#define EVEN_ODDS	(1U << -MIN_LOG_ODDS / ONE)

/* Widening pays at small chances, so it must start below those, and tell them apart. */
static const struct {
	s16 prior;
	u16 learning_rate;
} sources[] = {
	[RC_SUCCESSOR] = { -3 * ONE, 96 },
	[RC_NEIGHBOUR] = { -3 * ONE, 96 },
	[RC_WIDENING] = { -6 * ONE, 192 },
	[RC_BY_CHANCE] = { -3 * ONE, 96 },
};

union packed_features {
	struct rc_features features;
	u64 word;
};

u32 rc_model_chance(const struct rc_model *model, const struct rc_features *features)
{
	int sum = sources[features->source].prior, i;
	u32 exponent, odds;

	if (features->source == RC_BY_CHANCE)
		sum += READ_ONCE(model->by_chance);
	else
		for (i = 0; i < RC_NR_FEATURES; i++)
			sum += READ_ONCE(model->weights[features->source][i][features->value[i]]);

	/* Linear between the powers of two. */
	exponent = min(max(sum, MIN_LOG_ODDS), MAX_LOG_ODDS) - MIN_LOG_ODDS;
	odds = ((ONE + exponent % ONE) << exponent / ONE) / ONE;
	return RC_CERTAIN - RC_CERTAIN * EVEN_ODDS / (odds + EVEN_ODDS);
}

static void adjust(s16 *weight, int step)
{
	WRITE_ONCE(*weight, min(max(READ_ONCE(*weight) + step, -MAX_LOG_ODDS), MAX_LOG_ODDS));
}

static void learn(struct rc_model *model, const struct rc_features *features, int step)
{
	int i;

	if (features->source == RC_BY_CHANCE)
		adjust(&model->by_chance, RC_NR_FEATURES * step);
	else
		for (i = 0; i < RC_NR_FEATURES; i++)
			adjust(&model->weights[features->source][i][features->value[i]], step);
}

static struct rc_trial *trial_of(struct rc_model *model, u64 block)
{
	return &model->trials[rc_scale_hash(rc_hash_key(block), model->nr_trials)];
}

static bool is_running(const struct rc_model *model, const struct rc_trial *trial)
{
	return READ_ONCE(trial->deadline) - READ_ONCE(model->clock) - 1 < model->horizon;
}

void rc_model_watch(struct rc_model *model, u64 block, const struct rc_features *features)
{
	struct rc_trial *trial = trial_of(model, block);
	union packed_features packed = { *features };
	u32 clock = READ_ONCE(model->clock), step;

	if (is_running(model, trial))
		return;

	WRITE_ONCE(trial->block, block);
	WRITE_ONCE(trial->deadline, clock + model->horizon);
	WRITE_ONCE(trial->features, packed.word);

	/* Rounded at random, since a small chance makes a step of less than 1. */
	step = sources[features->source].learning_rate * rc_model_chance(model, features);
	step = (step + rc_scale_hash(rc_hash_key(block + clock), RC_CERTAIN)) / RC_CERTAIN;
	if (step)
		learn(model, features, -step);
}

void rc_model_note_read(struct rc_model *model, u64 block, unsigned int edges)
{
	struct rc_trial *trial = trial_of(model, block);
	union packed_features packed;

	if (READ_ONCE(trial->block) != (u32)block || !is_running(model, trial))
		return;

	WRITE_ONCE(trial->deadline, READ_ONCE(model->clock));
	packed.word = READ_ONCE(trial->features);
	if (packed.features.edge & ~edges || packed.features.source > RC_BY_CHANCE)
		return;
	learn(model, &packed.features, sources[packed.features.source].learning_rate);
}
