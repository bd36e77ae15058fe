// SPDX-License-Identifier: GPL-2.0
/* predictive's learning, and the chooser's hysteresis. */
#include <kunit/test.h>

#include "../kmod/estimate/recent.h"

/* Returns the hits in the last of 40 laps round @length blocks, with room for 256. */
static u32 hits_in_a_loop(struct kunit *test, const struct rc_policy_ops *ops, u32 length)
{
	const struct rc_tuning tuning = RC_DEFAULT_TUNING;
	struct rc_keycache *cache = rc_keycache_create(ops, 256, &tuning);
	u32 hits = 0, lap, key;

	KUNIT_ASSERT_NOT_NULL(test, cache);
	for (lap = 0; lap < 40; lap++)
		for (hits = 0, key = 0; key < length; key++)
			hits += rc_keycache_access(cache, key, 0);
	rc_keycache_destroy(cache);
	return hits;
}

static void predictive_learns_a_loop(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, hits_in_a_loop(test, &rc_lru_ops, 400), 0);
	KUNIT_EXPECT_GT(test, hits_in_a_loop(test, &rc_predictive_ops, 400), 230);
}

static u32 hits_in_a_pass(struct rc_keycache *cache, u64 first, u32 count)
{
	u32 hits = 0;

	while (count--)
		hits += rc_keycache_access(cache, first++, 0);
	return hits;
}

static void hot_set_survives_a_scan(struct kunit *test, u32 hot, bool switching)
{
	const struct rc_tuning tuning = RC_DEFAULT_TUNING;
	struct rc_keycache *cache = rc_keycache_create(&rc_predictive_ops, 4096, &tuning);
	u32 lap;

	KUNIT_ASSERT_NOT_NULL(test, cache);
	for (lap = 0; lap < 40; lap++)
		hits_in_a_pass(cache, 0, hot);
	if (switching)
		KUNIT_EXPECT_TRUE(test, rc_keycache_switch(cache, &rc_predictive_ops));
	hits_in_a_pass(cache, 100000, 40960);
	KUNIT_EXPECT_GE(test, hits_in_a_pass(cache, 0, hot), hot * 9 / 10);
	rc_keycache_destroy(cache);
}

static void predictive_resists_a_scan(struct kunit *test)
{
	hot_set_survives_a_scan(test, 2048, false);
	hot_set_survives_a_scan(test, 2048, true);
	/* Too few to end an epoch. */
	hot_set_survives_a_scan(test, 40, false);
}

/* The module's budget for a default cache of 256M: 22.3 bytes a block. */
static void scores_and_shadows_are_small(struct kunit *test)
{
	const struct rc_tuning tuning = RC_DEFAULT_TUNING;
	struct rc_shadows *shadows = rc_shadows_create(65536, &rc_predictive_ops, &tuning);

	KUNIT_ASSERT_NOT_NULL(test, shadows);
	KUNIT_EXPECT_LE(test, rc_shadows_memory(shadows) + 4 * rc_predictive_ops.size(65536 / 4),
			65536 * 223 / 10);
	rc_shadows_destroy(shadows);
}

/* Returns after how many rounds the choice changes.  In each, @rival saves one of @misses. */
static int rounds_to_switch(struct rc_chooser *chooser, const struct rc_policy_ops *rival,
			    int misses)
{
	int round, i;

	for (round = 1; round < 10000; round++)
		for (i = misses; i--;)
			if (rc_chooser_note(chooser, i ? ~0U : ~(1U << rc_policy_index(rival))))
				return round;
	return -1;
}

static void chooser_wants_a_clear_and_lasting_lead(struct kunit *test)
{
	struct rc_chooser chooser;

	rc_chooser_init(&chooser, 256);
	KUNIT_EXPECT_EQ(test, rounds_to_switch(&chooser, &rc_lru_ops, 20), -1);
	KUNIT_EXPECT_EQ(test, rounds_to_switch(&chooser, &rc_mru_ops, 1), -1);
	KUNIT_EXPECT_EQ(test, rounds_to_switch(&chooser, &rc_lirs_ops, 1), 256);
	KUNIT_EXPECT_EQ(test, chooser.choice, rc_policy_index(&rc_lirs_ops));

	/* Any lead at all will take it home. */
	KUNIT_EXPECT_EQ(test, rounds_to_switch(&chooser, &rc_predictive_ops, 20), 120);
}

/* Reads go round @length blocks, and the real cache has an outcome that @count counts. */
static void read_in_a_loop(struct rc_recent *recent, struct rc_shadows *shadows,
			   struct rc_reads *now, u64 *count, u32 length, u32 reads)
{
	u32 i;

	for (i = 0; i < reads; i++, ++*count) {
		if (!rc_in_slice(i % length, shadows->slice))
			continue;
		rc_shadows_access(shadows, i % length, true);
		rc_recent_advance(recent, shadows, now);
	}
}

static void recent_figures_forget_old_reads(struct kunit *test)
{
	const u32 lru = rc_policy_index(&rc_lru_ops), period = 16 * RC_SAMPLES_PER_PERIOD;
	const struct rc_tuning tuning = RC_DEFAULT_TUNING;
	struct rc_shadows *shadows = rc_shadows_create(256, &rc_lru_ops, &tuning);
	struct rc_reads now = {};
	struct rc_recent recent;

	KUNIT_ASSERT_NOT_NULL(test, shadows);
	rc_recent_restart(&recent, shadows, &now);
	KUNIT_EXPECT_EQ(test, rc_recent_hit_ratio(&recent, &now), -1);
	KUNIT_EXPECT_EQ(test, rc_recent_estimate(&recent, shadows, lru, &now), -1);

	read_in_a_loop(&recent, shadows, &now, &now.hits, 128, 3 * period);
	KUNIT_EXPECT_EQ(test, rc_recent_hit_ratio(&recent, &now), 10000);
	KUNIT_EXPECT_EQ(test, rc_recent_estimate(&recent, shadows, lru, &now), 10000);

	read_in_a_loop(&recent, shadows, &now, &now.misses, 640, 9 * period / 4);
	KUNIT_EXPECT_EQ(test, rc_recent_hit_ratio(&recent, &now), 0);
	KUNIT_EXPECT_LT(test, rc_recent_estimate(&recent, shadows, lru, &now), 500);
	KUNIT_EXPECT_EQ(test, rc_recent_estimate(&recent, shadows, RC_ESTIMATE_OF_SIZE(2), &now),
			rc_recent_estimate(&recent, shadows, lru, &now));
	KUNIT_EXPECT_EQ(test, rc_recent_estimate(&recent, shadows, RC_ESTIMATE_OF_SIZE(4), &now),
			10000);
	KUNIT_EXPECT_GT(test, rc_shadows_estimate(shadows, lru, now.hits + now.misses), 5000);

	rc_recent_restart(&recent, shadows, &now);
	now.hits += 1;
	now.bypassed += 2;
	KUNIT_EXPECT_EQ(test, rc_recent_hit_ratio(&recent, &now), 3333);
	rc_shadows_destroy(shadows);
}

static struct kunit_case learning_cases[] = {
	KUNIT_CASE(predictive_learns_a_loop),
	KUNIT_CASE(predictive_resists_a_scan),
	KUNIT_CASE(scores_and_shadows_are_small),
	KUNIT_CASE(chooser_wants_a_clear_and_lasting_lead),
	KUNIT_CASE(recent_figures_forget_old_reads),
	{}
};

static struct kunit_suite learning_suite = {
	.name = "ramcache-learning",
	.test_cases = learning_cases,
};

kunit_test_suite(learning_suite);
