// SPDX-License-Identifier: GPL-2.0
/* The score table's rarer operations. */
#include "scores.h"

/* A block that has been used before is remembered up to this many times as long. */
#define REUSED_BONUS 12

static u32 nr_sets(u32 capacity)
{
	return RC_SCORES_ENTRIES(capacity) / RC_SCORES_WAYS + 1;
}

size_t rc_scores_size(u32 capacity)
{
	return nr_sets(capacity) * RC_SCORES_WAYS * sizeof(u32);
}

void rc_scores_init(struct rc_score_table *table, u32 capacity, void *zeroed_storage)
{
	table->entries = zeroed_storage;
	table->nr_sets = nr_sets(capacity);
}

/* Take out the entry at @way, and put @last at the end. */
static void replace(u32 *set, u32 way, u32 last)
{
	for (; way < RC_SCORES_WAYS - 1; way++)
		set[way] = set[way + 1];
	set[way] = last;
}

void rc_scores_forget(struct rc_score_table *table, u64 key)
{
	u32 *set = rc_scores_set(table, key), tag = rc_scores_tag(key), way;

	for (way = 0; way < RC_SCORES_WAYS; way++) {
		if ((set[way] & RC_SCORES_TAG_MASK) == tag) {
			replace(set, way, 0);
			return;
		}
	}
}

/* @oldest has dropped out of @set.  Give it the place of a first use, unless all are recent. */
void __rc_scores_keep(u32 *set, u32 oldest, u32 epoch)
{
	u32 way = RC_SCORES_WAYS - 1;

	while (way && rc_score_of(set[way]) >= RC_SCORE_REUSED)
		way--;
	if (way && REUSED_BONUS * rc_scores_age(set[way], epoch) > rc_scores_age(oldest, epoch))
		replace(set, way, oldest);
}
