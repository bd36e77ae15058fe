/* SPDX-License-Identifier: GPL-2.0 */
/*
 * When each block was last used and how much, in four bytes, for nearly four
 * times as many blocks as the cache holds.  It is lossy: a full set forgets its
 * least valuable entry, and one block in 500 is mistaken for another.
 *
 * The table is set-associative.  Each set is in order of use, newest first.
 * What runs on every miss is inline.
 */
#ifndef RC_POLICY_CONTAINERS_SCORES_H
#define RC_POLICY_CONTAINERS_SCORES_H

#include "../sharding.h"

#define RC_SCORES_WAYS		8
#define RC_SCORES_ENTRIES(capacity) ((capacity) * 31 / 8)

/*
 * An entry is 0 if it is free, or else:
 *
 *   31   20  19   8  7     0
 *  | epoch |  tag  | score |
 */
#define RC_SCORE_MASK	0xffU
#define RC_SCORES_TAG_MASK	0xfff00U
#define RC_SCORES_EPOCH_SHIFT	20

/* The epoch wraps at 4096.  This leaves the hand time to come round before then. */
#define RC_SCORES_MAX_AGE	3072

/* Scores below this one are those of a first use. */
#define RC_SCORE_REUSED		2

struct rc_score_table {
	u32 *entries;
	u32 nr_sets;
	u32 hand;
};

size_t rc_scores_size(u32 capacity);
void rc_scores_init(struct rc_score_table *table, u32 capacity, void *zeroed_storage);
void rc_scores_forget(struct rc_score_table *table, u64 key);
void __rc_scores_keep(u32 *set, u32 oldest, u32 epoch);

static inline u32 rc_score_of(u32 entry)
{
	return entry & RC_SCORE_MASK;
}

static inline u32 rc_scores_age(u32 entry, u32 epoch)
{
	return (epoch - (entry >> RC_SCORES_EPOCH_SHIFT)) & (U32_MAX >> RC_SCORES_EPOCH_SHIFT);
}

static inline u32 *rc_scores_set(struct rc_score_table *table, u64 key)
{
	return &table->entries[rc_scale_hash(rc_hash_key(key), table->nr_sets) *
				 RC_SCORES_WAYS];
}

/* Unlike the set, not linear in @key: whole ranges would be mistaken for each other. */
static inline u32 rc_scores_tag(u64 key)
{
	return ((key ^ rc_hash_key(key)) * 0xa54ff53a5f1d36f1ULL >> 52 ?: 1) << 8;
}

/*
 * Record a use of @key, whose @set this is, with a score of 0 for the caller to
 * add to in set[0].  Returns the entry of the previous use, or 0.
 */
static __always_inline u32 rc_scores_renew(u32 *set, u64 key, u32 epoch)
{
	u32 tag = rc_scores_tag(key), moving = epoch << RC_SCORES_EPOCH_SHIFT | tag, way;

	/* The loop would cost as much as its body. */
#pragma GCC unroll 8
	for (way = 0; way < RC_SCORES_WAYS; way++) {
		u32 next = set[way];

		set[way] = moving;
		moving = next;
		if ((moving & RC_SCORES_TAG_MASK) == tag)
			return moving;
	}
	if (rc_score_of(moving) >= RC_SCORE_REUSED)
		__rc_scores_keep(set, moving, epoch);
	return 0;
}

/* Move the hand on by one entry, and return that, or 0 if it has expired. */
static inline u32 rc_scores_sweep(struct rc_score_table *table, u32 epoch)
{
	u32 *entry = &table->entries[table->hand];

	if (++table->hand == table->nr_sets * RC_SCORES_WAYS)
		table->hand = 0;
	if (rc_scores_age(*entry, epoch) > RC_SCORES_MAX_AGE)
		*entry = 0;
	return *entry;
}

#endif
