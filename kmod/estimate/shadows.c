// SPDX-License-Identifier: GPL-2.0
/* Making, feeding and reading the shadows. */
#include "../policy/sharding.h"
#include "shadows.h"

/*
 * A miniature has one block in 256, which keeps the memory low.  It is larger
 * where that would be too coarse, as far as the time for a hit allows.
 */
#define USUAL_SCALE	256
#define SMALLEST_SCALE	16
#define MIN_CAPACITY	256
#define MAX_CAPACITY	2048

/* Fewer samples than this leave an error of more than two points. */
#define ENOUGH_SAMPLES	512
#define PRESENT_SIZE	2

/* For each block of a miniature: last accesses kept, and samples until it is steady. */
#define LAST_ACCESSES	2
#define STEADY_AFTER	4

/* One hit outweighs so many misses, and two that come close together are reuse. */
#define LARGEST_SCALE	4
#define HIT_PENALTY	128

const char *rc_shadow_size_name(unsigned int index)
{
	static const char *const names[RC_NR_SHADOW_SIZES] = { "25", "50", "100", "200", "400" };

	return index < RC_NR_SHADOW_SIZES ? names[index] : NULL;
}

static u32 miniature_capacity(u64 blocks)
{
	if (blocks < MIN_CAPACITY * SMALLEST_SCALE)
		return max_t(u32, (u32)blocks / SMALLEST_SCALE, 1);
	return max_t(u32, min_t(u64, div_u64(blocks, USUAL_SCALE), MAX_CAPACITY), MIN_CAPACITY);
}

static size_t own_size(u32 capacity)
{
	return sizeof(struct rc_shadows) + LAST_ACCESSES * capacity * sizeof(struct rc_last_access);
}

struct rc_shadows *rc_shadows_create(u64 blocks, const struct rc_policy_ops *in_force,
				     const struct rc_tuning *tuning)
{
	u32 capacity = miniature_capacity(blocks), i;
	struct rc_shadows *shadows = kvzalloc(own_size(capacity), GFP_KERNEL);

	if (!shadows)
		return NULL;

	shadows->capacity = capacity;
	shadows->slice = div64_u64((u64)capacity * U32_MAX, blocks);
	shadows->in_force = rc_policy_index(in_force);
	rc_chooser_init(&shadows->chooser, capacity);

	for (i = 0; i < RC_NR_ESTIMATES; i++) {
		u32 percent = i > RC_AUTO_POLICY ? 25 << (i - RC_ESTIMATE_OF_SIZE(0)) : 100;

		if (i == RC_AUTO_POLICY || i == RC_ESTIMATE_OF_SIZE(PRESENT_SIZE))
			continue;
		shadows->shadow[i].cache = rc_keycache_create(rc_policy_by_index(i) ?: in_force,
							      max(capacity * percent / 100, 1U),
							      tuning);
		if (!shadows->shadow[i].cache) {
			rc_shadows_destroy(shadows);
			return NULL;
		}
	}
	return shadows;
}

void rc_shadows_follow(struct rc_shadows *shadows, const struct rc_policy_ops *in_force)
{
	u32 i;

	shadows->in_force = rc_policy_index(in_force);
	for (i = RC_ESTIMATE_OF_SIZE(0); i < RC_NR_ESTIMATES; i++)
		if (shadows->shadow[i].cache)
			rc_keycache_switch(shadows->shadow[i].cache, in_force);
}

void rc_shadows_destroy(struct rc_shadows *shadows)
{
	u32 i;

	for (i = 0; shadows && i < RC_NR_ESTIMATES; i++)
		rc_keycache_destroy(shadows->shadow[i].cache);
	kvfree(shadows);
}

/* The shadows have no timer, and tick as often as that of a busy cache may. */
static bool misses(struct rc_shadow *shadow, u64 key, bool aging)
{
	if (aging && !shadow->until_tick--) {
		shadow->until_tick = rc_keycache_tick_traffic(shadow->cache) - 1;
		shadow->generation++;
	}
	return !rc_keycache_access(shadow->cache, key, shadow->generation);
}

/*
 * A shadow that has not missed since it last saw a key still holds it.  If that
 * has gone on for long, it is steady, and one more hit would tell it nothing.
 * Returns how long a shadow must have gone without a miss to be spared @key.
 */
static u32 hits_needed(struct rc_shadows *shadows, u64 key)
{
	u32 index = rc_scale_hash(rc_hash_key(key), LAST_ACCESSES * shadows->capacity);
	struct rc_last_access last = shadows->last_accesses[index];

	shadows->last_accesses[index] = (struct rc_last_access) { key, ++shadows->now };
	if (last.key != key || !last.at)
		return U32_MAX;
	return max(shadows->now - last.at, STEADY_AFTER * shadows->capacity);
}

/* Returns a bit for each shadow that misses. */
static u32 show_to_all(struct rc_shadows *shadows, u64 key)
{
	u32 needed = hits_needed(shadows, key), now = shadows->now, missed = 0, i;
	struct rc_shadow *shadow = shadows->shadow;

	for (i = 0; i < RC_NR_ESTIMATES; i++, shadow++) {
		if (now - shadow->missed_at < needed && shadow->cache &&
		    misses(shadow, key, shadows->aging)) {
			shadow->missed_at = now;
			missed |= BIT(i);
		}
	}
	return missed;
}

bool rc_shadows_access(struct rc_shadows *shadows, u64 key, bool counts)
{
	u32 missed, i;

	if (rc_shadows_ignore(shadows, key))
		return false;
	WRITE_ONCE(shadows->repeats, key == shadows->last_key ? shadows->repeats + 1 : 0);
	WRITE_ONCE(shadows->last_key, key);

	missed = show_to_all(shadows, key);
	if (!missed || !counts)
		return false;

	missed |= (missed >> shadows->chooser.choice & 1) << RC_AUTO_POLICY |
		  (missed >> shadows->in_force & 1) << RC_ESTIMATE_OF_SIZE(PRESENT_SIZE);
	for (i = 0; i < RC_NR_ESTIMATES; i++)
		shadows->shadow[i].misses += missed >> i & 1;
	return rc_chooser_note(&shadows->chooser, missed);
}

/* The miniature of a tiny cache turns over too soon to tell. */
static u32 turnover(const struct rc_shadows *shadows)
{
	return LARGEST_SCALE * max_t(u32, shadows->capacity, MIN_CAPACITY);
}

void rc_shadows_judge_reuse(struct rc_shadows *shadows)
{
	if (shadows->shadow[RC_NR_ESTIMATES - 1].missed_at == shadows->now)
		shadows->unreused =
			min(shadows->unreused + 1, turnover(shadows) + HIT_PENALTY * 3 / 2);
	else
		shadows->unreused -= min_t(u32, shadows->unreused, HIT_PENALTY);
}

bool rc_shadows_see_no_reuse(const struct rc_shadows *shadows)
{
	return shadows->unreused >= turnover(shadows);
}

void rc_shadows_doubt_no_reuse(struct rc_shadows *shadows)
{
	shadows->unreused = min(shadows->unreused, turnover(shadows) - HIT_PENALTY);
}

void rc_shadows_reset(struct rc_shadows *shadows, u32 first)
{
	u32 i;

	for (i = first; i < RC_NR_ESTIMATES; i++)
		shadows->shadow[i].misses = 0;
}

u64 rc_shadows_samples(const struct rc_shadows *shadows, u64 reads)
{
	return (reads >> 32) * shadows->slice + ((reads & U32_MAX) * shadows->slice >> 32);
}

int rc_shadows_hit_ratio(const struct rc_shadows *shadows, u64 misses, u64 reads)
{
	u64 samples = rc_shadows_samples(shadows, reads);

	if (samples < ENOUGH_SAMPLES)
		return -1;
	return 10000 - div64_u64(10000 * min(misses, samples), samples);
}

int rc_shadows_estimate(const struct rc_shadows *shadows, u32 which, u64 reads)
{
	return rc_shadows_hit_ratio(shadows, shadows->shadow[which].misses, reads);
}

size_t rc_shadows_memory(const struct rc_shadows *shadows)
{
	size_t bytes = own_size(shadows->capacity);
	u32 i;

	for (i = 0; i < RC_NR_ESTIMATES; i++)
		if (shadows->shadow[i].cache)
			bytes += rc_keycache_memory(shadows->shadow[i].cache);
	return bytes;
}
