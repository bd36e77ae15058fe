/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Shadows tell how a cache would do under another policy or at another size.
 *
 * Each is a miniature that holds keys only, and sees every access to a slice of
 * the block numbers chosen by hash.  The slice is to all blocks as the miniature
 * is to the cache, so it misses about as often (Waldspurger and others, "Cache
 * Modeling and Optimization using Miniature Simulations", ATC 2017).
 *
 * Only misses are counted, and set against all reads.  Whether a few very hot
 * blocks fall in the slice then makes no difference.
 *
 * The caller serialises the calls, except where it says otherwise.
 */
#ifndef RC_ESTIMATE_SHADOWS_H
#define RC_ESTIMATE_SHADOWS_H

#include "chooser.h"
#include "keycache.h"

#define RC_NR_SHADOW_SIZES	5

/* What there are estimates of: each policy by its index, "auto", then each size. */
#define RC_ESTIMATE_OF_SIZE(i)	(RC_AUTO_POLICY + 1 + (i))
#define RC_NR_ESTIMATES		RC_ESTIMATE_OF_SIZE(RC_NR_SHADOW_SIZES)

struct rc_shadow {
	struct rc_keycache *cache;	/* NULL if another shadow stands in */
	u64 misses;
	u32 missed_at;
	u32 generation;
	u32 until_tick;
};

struct rc_last_access {
	u64 key;
	u32 at;
};

struct rc_shadows {
	u32 slice;		/* of 2^32; see rc_in_slice() */
	u32 in_force;		/* the policy whose sizes are estimated */
	bool aging;		/* the timer is on */
	u32 capacity;		/* of a miniature of the present size */
	u32 now;		/* in samples */
	u32 repeats;		/* of last_key */
	u32 unreused;		/* reads that even the largest missed, less a penalty for hits */
	u64 last_key;
	struct rc_chooser chooser;
	struct rc_shadow shadow[RC_NR_ESTIMATES];
	struct rc_last_access last_accesses[];	/* when keys were last sampled; lossy */
};

/* A multiplicative hash gives the slice its exact share of any long run of blocks. */
static inline bool rc_in_slice(u64 key, u32 slice)
{
	return (key + 1) * 0xbb67ae8584caa73bULL < (u64)slice << 32;
}

/* A block that is hit over and over soon tells nothing new.  Safe without the lock, as a hint. */
static inline bool rc_shadows_ignore(const struct rc_shadows *shadows, u64 key)
{
	return READ_ONCE(shadows->last_key) == key && READ_ONCE(shadows->repeats) > RC_USE_MAX_HITS;
}

static inline const struct rc_policy_ops *rc_shadows_choice(const struct rc_shadows *shadows)
{
	return rc_policy_by_index(READ_ONCE(shadows->chooser.choice));
}

/* The shadows of a cache of @blocks.  May block.  Returns NULL if memory is short. */
struct rc_shadows *rc_shadows_create(u64 blocks, const struct rc_policy_ops *in_force,
				     const struct rc_tuning *tuning);

/*
 * Estimate the sizes for @in_force.  May block.  Without memory, the estimate for
 * a size stays with the previous policy.
 */
void rc_shadows_follow(struct rc_shadows *shadows, const struct rc_policy_ops *in_force);

/* May block.  @shadows may be NULL. */
void rc_shadows_destroy(struct rc_shadows *shadows);

/* A size in percent of the present one, or NULL past the last. */
const char *rc_shadow_size_name(unsigned int index);

/*
 * @key is in the slice.  An access that no cache would have had to wait for, such
 * as a write, shapes the shadows but does not count.  Returns true if the
 * chooser has changed its mind.
 */
bool rc_shadows_access(struct rc_shadows *shadows, u64 key, bool counts);

/* The last access was a read. */
void rc_shadows_judge_reuse(struct rc_shadows *shadows);

/* Has the largest shadow turned over with next to no hit? */
bool rc_shadows_see_no_reuse(const struct rc_shadows *shadows);

/* Make that false for a short while. */
void rc_shadows_doubt_no_reuse(struct rc_shadows *shadows);

/* Start counting anew for the estimates from @first on.  The shadows stay warm. */
void rc_shadows_reset(struct rc_shadows *shadows, u32 first);

/* How many of so many @reads fall in the slice, on average. */
u64 rc_shadows_samples(const struct rc_shadows *shadows, u64 reads);

/*
 * The hit ratio of a shadow that had @misses while the cache had @reads, in
 * hundredths of a percent, or -1 if they are too few.
 */
int rc_shadows_hit_ratio(const struct rc_shadows *shadows, u64 misses, u64 reads);

/* That of one estimate, over all the @reads since its reset. */
int rc_shadows_estimate(const struct rc_shadows *shadows, u32 which, u64 reads);

/* In bytes. */
size_t rc_shadows_memory(const struct rc_shadows *shadows);

#endif
