// SPDX-License-Identifier: GPL-2.0
/* The history's rarer operations. */
#include "scores.h"

/* A block that has been used before is remembered up to this many times as long. */
#define REUSED_BONUS 12

static u32 nr_sets(u32 capacity)
{
	return RC_HISTORY_ENTRIES(capacity) / RC_HISTORY_WAYS + 1;
}

size_t rc_history_size(u32 capacity)
{
	return nr_sets(capacity) * RC_HISTORY_WAYS * sizeof(u32);
}

void rc_history_init(struct rc_history *history, u32 capacity, void *zeroed_storage)
{
	history->entries = zeroed_storage;
	history->nr_sets = nr_sets(capacity);
}

/* Take out the entry at @way, and put @last at the end. */
static void replace(u32 *set, u32 way, u32 last)
{
	for (; way < RC_HISTORY_WAYS - 1; way++)
		set[way] = set[way + 1];
	set[way] = last;
}

void rc_history_forget(struct rc_history *history, u64 key)
{
	u32 *set = rc_history_set(history, key), tag = rc_history_tag(key), way;

	for (way = 0; way < RC_HISTORY_WAYS; way++) {
		if ((set[way] & RC_HISTORY_TAG_MASK) == tag) {
			replace(set, way, 0);
			return;
		}
	}
}

/* @oldest has dropped out of @set.  Give it the place of a first use, unless all are recent. */
void __rc_history_keep(u32 *set, u32 oldest, u32 epoch)
{
	u32 way = RC_HISTORY_WAYS - 1;

	while (way && rc_history_score(set[way]) >= RC_SCORE_REUSED)
		way--;
	if (way && REUSED_BONUS * rc_history_age(set[way], epoch) > rc_history_age(oldest, epoch))
		replace(set, way, oldest);
}
