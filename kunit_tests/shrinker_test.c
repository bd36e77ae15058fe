// SPDX-License-Identifier: GPL-2.0
/* What the cache gives up under memory pressure, and to whom. */
#include "../kmod/pool/shrinker.h"
#include "rig.h"

static void read_all(struct rig *rig)
{
	u64 key;

	for (key = 0; key < RIG_BLOCKS; key += 32)
		op_wait(rig, op_start(rig, REQ_OP_READ, BLOCK(key), BLOCK(32), 0));
}

/* Of a full cache of RIG_BLOCKS.  It lasts until the test's function returns. */
static void with_shrinker(struct kunit *test,
			  void (*run)(struct rig *rig, struct rc_shrinker *shrinker))
{
	struct rc_shrinker *shrinker = kunit_kzalloc(test, sizeof(*shrinker), GFP_KERNEL);
	struct rig *rig = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, shrinker);
	KUNIT_ASSERT_EQ(test, rc_cache_resize(&rig->io.cache, RIG_BLOCKS), 0);
	read_all(rig);
	KUNIT_ASSERT_EQ(test, rc_cache_count(&rig->io.cache), RIG_BLOCKS);
	if (!rc_shrinker_init(shrinker, &rig->io))
		run(rig, shrinker);
	else
		KUNIT_FAIL(test, "no shrinker");
	rc_shrinker_exit(shrinker);
}

static enum rc_reclaim_level after_refaults(struct rc_shrinker *shrinker, s64 refaults)
{
	spin_lock(&shrinker->lock);
	rc_shrinker_weigh(shrinker, refaults);
	spin_unlock(&shrinker->lock);
	return rc_shrinker_settle(shrinker, 0);
}

static unsigned long scan(struct shrinker *shrinker, gfp_t gfp)
{
	struct shrink_control control = { .gfp_mask = gfp, .nr_to_scan = 128 };
	unsigned long freed = shrinker->scan_objects(shrinker, &control);

	return freed == SHRINK_STOP ? 0 : freed;
}

static void weigh_refaults(struct rig *rig, struct rc_shrinker *shrinker)
{
	struct kunit *test = rig->test;

	KUNIT_EXPECT_EQ(test, after_refaults(shrinker, 0), RC_EVICT_NONE);
	KUNIT_EXPECT_EQ(test, scan(shrinker->usual, GFP_KERNEL), 0);

	/* Hits outweigh as many refaults, which then get only the blocks that are unused. */
	read_all(rig);
	KUNIT_EXPECT_EQ(test, after_refaults(shrinker, 500), RC_EVICT_UNREFERENCED);
	KUNIT_EXPECT_EQ(test, scan(shrinker->usual, GFP_KERNEL), 0);

	/* Old hits count only so far, and a payment settles the debt. */
	KUNIT_EXPECT_EQ(test, after_refaults(shrinker, 500), RC_EVICT_ANY);
	KUNIT_EXPECT_GE(test, scan(shrinker->usual, GFP_KERNEL), 128);
	KUNIT_EXPECT_EQ(test, rc_shrinker_settle(shrinker, 0), RC_EVICT_NONE);
}

static void refaults_are_weighed_against_hits(struct kunit *test)
{
	with_shrinker(test, weigh_refaults);
}

static void escalate(struct rig *rig, struct rc_shrinker *shrinker)
{
	unsigned long first = scan(shrinker->last_resort, GFP_KERNEL);

	KUNIT_EXPECT_TRUE(rig->test, first >= 128 && first < 256);
	shrinker->last_resort_at = jiffies;
	KUNIT_EXPECT_GE(rig->test, scan(shrinker->last_resort, GFP_KERNEL), 256);
	shrinker->last_resort_at = jiffies - HZ;
	KUNIT_EXPECT_LT(rig->test, scan(shrinker->last_resort, GFP_KERNEL), 256);
}

static void last_resort_escalates_while_calls_keep_coming(struct kunit *test)
{
	with_shrinker(test, escalate);
}

static void keep_reserve(struct rig *rig, struct rc_shrinker *shrinker)
{
	struct kunit *test = rig->test;
	unsigned long freed = 0;

	writeback_rig(test);
	rig_write(rig, 0, BLOCK(8), 0xaa);
	origin_hold(rig);
	/* The watermarks alone can rise by more than this cache holds. */
	KUNIT_EXPECT_GT(test, rc_max_watermark_boost(), RIG_BLOCKS);
	KUNIT_EXPECT_EQ(test, scan(shrinker->last_resort, GFP_NOFS), 0);
	KUNIT_EXPECT_GE(test, scan(shrinker->last_resort, GFP_NOIO), 128);

	/* Nobody is killed while write-back may yet make room. */
	shrinker->oom.notifier_call(&shrinker->oom, 0, &freed);
	KUNIT_EXPECT_GT(test, freed, 0);
	KUNIT_EXPECT_EQ(test, dirty(rig), 8);
	origin_release(rig);
}

static void clean_pages_are_kept_for_write_back(struct kunit *test)
{
	with_shrinker(test, keep_reserve);
}

static void face_oom(struct rig *rig, struct rc_shrinker *shrinker)
{
	unsigned long freed = 0;

	rc_store_set_floor(&rig->io.cache.store, 300);
	shrinker->oom.notifier_call(&shrinker->oom, 0, &freed);
	KUNIT_EXPECT_EQ(rig->test, freed, RIG_BLOCKS - 300);
	shrinker->oom.notifier_call(&shrinker->oom, 0, &freed);
	KUNIT_EXPECT_EQ(rig->test, freed, RIG_BLOCKS - 300);
	KUNIT_EXPECT_EQ(rig->test, rc_cache_count(&rig->io.cache), 300);
}

static void all_above_min_size_goes_before_an_oom_kill(struct kunit *test)
{
	with_shrinker(test, face_oom);
}

static struct kunit_case shrinker_cases[] = {
	KUNIT_CASE(refaults_are_weighed_against_hits),
	KUNIT_CASE(last_resort_escalates_while_calls_keep_coming),
	KUNIT_CASE(clean_pages_are_kept_for_write_back),
	KUNIT_CASE(all_above_min_size_goes_before_an_oom_kill),
	{}
};

static struct kunit_suite shrinker_suite = RIG_SUITE("ramcache-shrinker", shrinker_cases);

kunit_test_suite(shrinker_suite);
