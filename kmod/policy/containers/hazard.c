// SPDX-License-Identifier: GPL-2.0
/*
 * From counts to hit density.
 *
 * Reuses at an age, over the time that blocks have spent at that age (the
 * exposure), is the hazard rate.  Blocks that are never used again are in the
 * second figure only, and one that is forgotten simply stops counting.
 *
 * The rate tends to fall in proportion to age, so it is the rate times the age
 * that is smoothed over neighbouring ages.  Where there is little evidence, this
 * scaled rate is a prior that rises with the class.  Before anything is learnt,
 * the order is therefore LRU with a bonus for frequency.
 *
 * A block's hit density is the most hits that it can be expected to bring for
 * the time it stays, over all ages at which it might then be given up (as in LHD:
 * Beckmann, Chen and Cidon, NSDI 2018).  So a block that is on its way round a
 * loop is valued long before it is due.
 */
#include "hazard.h"
#include "scores.h"

#define PROBABILITY_BITS	20
#define CERTAIN		BIT(PROBABILITY_BITS)

/* Evidence fades over this many epochs, whatever the size, so that a shadow keeps pace. */
#define DECAY_SPAN	(6 * RC_EPOCHS_PER_CAPACITY)
/* The hand of the score table takes this long to come round. */
#define SWEEP_EPOCHS	RC_SCORES_ENTRIES(RC_EPOCHS_PER_CAPACITY)
/* The prior's scaled rate, in tenths; and the blocks of capacity for a unit of its weight. */
#define PRIOR_TENTHS(class) (3 * (class) ?: 1)
#define PRIOR_RARITY	300

/* In epochs, as rc_age_bucket() has them. */
static const u16 width[RC_AGE_BUCKETS] = {
	4, 4, 4, 4, 8, 8, 16, 16, 32, 32, 64, 64, 128, 128, 256, 256, 512, 512, 1024, 1024,
};

static const u16 middle[RC_AGE_BUCKETS] = {
	2, 6, 10, 14, 20, 28, 40, 56, 80, 112, 160, 224, 320, 448, 640, 896, 1280, 1792, 2560, 3584,
};

static void fade(struct rc_hazard *hazard, u32 epoch)
{
	u32 elapsed = min_t(u32, epoch - hazard->updated_at, DECAY_SPAN);
	u32 kept = (DECAY_SPAN << 12) / (DECAY_SPAN + elapsed);
	u32 i;

	for (i = 0; i < RC_AGE_BUCKETS; i++) {
		hazard->reuses[i] = hazard->reuses[i] * kept >> 12;
		hazard->exposure[i] = hazard->exposure[i] * kept >> 12;
	}
	hazard->updated_at = epoch;
	hazard->changed = false;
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
static void find_chances(const struct rc_hazard *hazard, u32 class, u32 capacity, u32 *chances)
{
	u64 prior = div_u64((u64)capacity * RC_HAZARD_ONE, PRIOR_RARITY);
	u64 prior_reuses = div_u64(prior * PRIOR_TENTHS(class), 10);
	u64 reuses[RC_AGE_BUCKETS], waiting[RC_AGE_BUCKETS];
	u32 i;

	for (i = 0; i < RC_AGE_BUCKETS; i++) {
		reuses[i] = hazard->reuses[i];
		waiting[i] = div_u64(hazard->exposure[i] * SWEEP_EPOCHS, middle[i]);
	}
	smooth(reuses);
	smooth(waiting);

	for (i = 0; i < RC_AGE_BUCKETS; i++) {
		u64 scaled_rate = div64_u64((reuses[i] + prior_reuses) << PROBABILITY_BITS,
				     waiting[i] + prior);
		u64 expected = div_u64(scaled_rate * width[i], middle[i]);

		/* Close to 1 - exp(-expected). */
		chances[i] = min_t(u64, CERTAIN * 15 / 16,
				   div64_u64(expected << PROBABILITY_BITS, CERTAIN + expected / 2));
	}
}

/* No bucket from i on yields more than @peaks[i], so the search can mostly stop at once. */
static u32 density_from(const u32 *chances, const u32 *peaks, u32 i)
{
	u64 left = CERTAIN, hits = 0, stay = 0, best_hits = 0, best_stay = 1;

	for (; i < RC_AGE_BUCKETS && peaks[i] * best_stay > best_hits << 32; i++) {
		u64 returning = left * chances[i] >> PROBABILITY_BITS;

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

void rc_hazard_update(struct rc_hazard *hazard, u32 class, u32 capacity, u32 epoch)
{
	u32 chances[RC_AGE_BUCKETS], peaks[RC_AGE_BUCKETS], peak = 0, i;

	fade(hazard, epoch);
	find_chances(hazard, class, capacity, chances);
	for (i = RC_AGE_BUCKETS; i--;) {
		u32 own = div64_u64((u64)chances[i] << 32,
				    (u64)(CERTAIN - chances[i] / 2) * width[i]);

		peaks[i] = max(own, peak);
		hazard->hit_density[i] = own >= peak ? own : density_from(chances, peaks, i);
		peak = peaks[i];
	}
}
