// SPDX-License-Identifier: GPL-2.0
/*
 * From counts to worth.
 *
 * Returns at an age, over the time that blocks have spent waiting at that age,
 * is the rate at which they return.  Blocks that never do are in the second
 * figure only, and one that is forgotten simply stops counting.
 *
 * Reuse tends to thin out in proportion to age, so it is rate times age, here
 * called pull, that is smoothed over neighbouring ages.  Where there is little
 * evidence the pull is a prior that rises with the class.  Before anything is
 * learnt, the order is therefore LRU with a bonus for frequency.
 *
 * The worth of a block is the most hits that it can be expected to bring for the
 * time it stays, over all ages at which it might then be given up (as in LHD:
 * Beckmann, Chen and Cidon, NSDI 2018).  So a block that is on its way round a
 * loop has worth long before it is due.
 */
#include "memories.h"
#include "reuse.h"

#define CHANCE_BITS	20
#define CERTAIN		BIT(CHANCE_BITS)

/* Evidence fades over this many epochs, whatever the size, so that a shadow keeps pace. */
#define MEMORY_SPAN	(6 * RC_EPOCHS_PER_TURN)
/* The prior's pull, in tenths; and the blocks of capacity for each unit of its weight. */
#define PRIOR_TENTHS(class) (3 * (class) ?: 1)
#define PRIOR_RARITY	300

/* In epochs, as rc_age_bucket() has them. */
static const u16 width[RC_AGE_BUCKETS] = {
	4, 4, 4, 4, 8, 8, 16, 16, 32, 32, 64, 64, 128, 128, 256, 256, 512, 512, 1024, 1024,
};

static const u16 middle[RC_AGE_BUCKETS] = {
	2, 6, 10, 14, 20, 28, 40, 56, 80, 112, 160, 224, 320, 448, 640, 896, 1280, 1792, 2560, 3584,
};

static void fade(struct rc_reuse *reuse, u32 epoch)
{
	u32 elapsed = min_t(u32, epoch - reuse->learnt_at, MEMORY_SPAN);
	u32 kept = (MEMORY_SPAN << 12) / (MEMORY_SPAN + elapsed);
	u32 i;

	for (i = 0; i < RC_AGE_BUCKETS; i++) {
		reuse->returns[i] = reuse->returns[i] * kept >> 12;
		reuse->sightings[i] = reuse->sightings[i] * kept >> 12;
	}
	reuse->learnt_at = epoch;
	reuse->has_news = false;
}

/* Each value gets 3/8 of its neighbours', 9/64 of theirs, and so on. */
static void smooth(u64 *values)
{
	u64 from_below[RC_AGE_BUCKETS], carried = 0;
	int i;

	for (i = 0; i < RC_AGE_BUCKETS; i++) {
		from_below[i] = carried;
		carried = (carried + values[i]) * 3 / 8;
	}
	for (carried = 0; i--; carried = carried * 3 / 8) {
		carried += values[i];
		values[i] = carried + from_below[i];
	}
}

/* For each bucket, the chance that a block which enters it returns within it. */
static void find_chances(const struct rc_reuse *reuse, u32 class, u32 capacity, u32 *chances)
{
	u64 prior = div_u64((u64)capacity * RC_REUSE_ONE, PRIOR_RARITY);
	u64 prior_returns = div_u64(prior * PRIOR_TENTHS(class), 10);
	u64 returns[RC_AGE_BUCKETS], waiting[RC_AGE_BUCKETS];
	u32 i;

	for (i = 0; i < RC_AGE_BUCKETS; i++) {
		returns[i] = reuse->returns[i];
		waiting[i] = div_u64(reuse->sightings[i] * RC_MEMORIES_PER_BLOCK *
				     RC_EPOCHS_PER_TURN, middle[i]);
	}
	smooth(returns);
	smooth(waiting);

	for (i = 0; i < RC_AGE_BUCKETS; i++) {
		u64 pull = div64_u64((returns[i] + prior_returns) << CHANCE_BITS,
				     waiting[i] + prior);
		u64 expected = div_u64(pull * width[i], middle[i]);

		/* Close to 1 - exp(-expected). */
		chances[i] = min_t(u64, CERTAIN * 15 / 16,
				   div64_u64(expected << CHANCE_BITS, CERTAIN + expected / 2));
	}
}

/* No bucket from i on yields more than @peaks[i], so the search can mostly stop at once. */
static u32 worth_from(const u32 *chances, const u32 *peaks, u32 i)
{
	u64 left = CERTAIN, hits = 0, stay = 0, best_hits = 0, best_stay = 1;

	for (; i < RC_AGE_BUCKETS && peaks[i] * best_stay > best_hits << 32; i++) {
		u64 returning = left * chances[i] >> CHANCE_BITS;

		hits += returning;
		stay += (left - returning / 2) * width[i];
		left -= returning;
		if (hits * best_stay > best_hits * stay) {
			best_hits = hits;
			best_stay = stay;
		}
	}
	return div64_u64(best_hits << 32, best_stay);
}

/* Bring the worth of @class up to date.  Takes a few thousand instructions. */
void rc_reuse_learn(struct rc_reuse *reuse, u32 class, u32 capacity, u32 epoch)
{
	u32 chances[RC_AGE_BUCKETS], peaks[RC_AGE_BUCKETS], peak = 0, i;

	fade(reuse, epoch);
	find_chances(reuse, class, capacity, chances);
	for (i = RC_AGE_BUCKETS; i--;) {
		u32 own = div64_u64((u64)chances[i] << 32,
				    (u64)(CERTAIN - chances[i] / 2) * width[i]);

		peaks[i] = max(own, peak);
		reuse->worth[i] = own >= peak ? own : worth_from(chances, peaks, i);
		peak = peaks[i];
	}
}
