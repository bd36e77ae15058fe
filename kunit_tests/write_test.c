// SPDX-License-Identifier: GPL-2.0
/* Writes through and past the cache. */
#include "rig.h"

static void overlapping_writes_keep_their_order(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *first;
	struct op *second;

	origin_hold(rig);
	op_start(rig, REQ_OP_WRITE, 0, 4, 0xaa);
	first = origin_next(rig, REQ_OP_WRITE);
	origin_release(rig);
	second = op_start(rig, REQ_OP_WRITE, 2, 4, 0xbb);
	KUNIT_EXPECT_FALSE(test, op_done(second));
	origin_finish(rig, first);
	op_wait(rig, second);
	KUNIT_EXPECT_EQ(test, origin_byte(rig, 2), 0xbb);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 2), 0xbb);
	KUNIT_EXPECT_EQ(test, rig->reads, 0);
}

static void discard_waits_for_a_write(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *write;
	struct op *discard;

	origin_hold(rig);
	op_start(rig, REQ_OP_WRITE, 0, 4, 0xaa);
	write = origin_next(rig, REQ_OP_WRITE);
	discard = op_start(rig, REQ_OP_DISCARD, 0, BLOCK(1), 0);
	KUNIT_EXPECT_TRUE(test, origin_quiet(rig));
	origin_finish(rig, write);
	origin_release(rig);
	op_wait(rig, discard);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 2), 0);
}

static void write_behind_a_fence_is_not_cached(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *discard;

	origin_hold(rig);
	op_start(rig, REQ_OP_DISCARD, 0, BLOCK(1), 0);
	discard = origin_next(rig, REQ_OP_DISCARD);
	origin_release(rig);
	rig_write(rig, 2, 1, 0xaa);
	origin_finish(rig, discard);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 2), origin_byte(rig, 2));
}

static void origin_gets_the_caches_copy(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct op *op;

	origin_hold(rig);
	op = op_start(rig, REQ_OP_WRITE, 0, BLOCK(2), 0xaa);
	memset(op->buffer, 0xbb, 2 * PAGE_SIZE);
	origin_release(rig);
	KUNIT_EXPECT_EQ(test, origin_byte(rig, BLOCK(1)), 0xaa);
	KUNIT_EXPECT_EQ(test, rig_read(rig, BLOCK(1)), 0xaa);
	KUNIT_EXPECT_EQ(test, rig->writes, 1);
}

static void failed_write_is_not_cached(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig_read(rig, 0);
	rig->status = BLK_STS_IOERR;
	KUNIT_EXPECT_TRUE(test, op_wait(rig, op_start(rig, REQ_OP_WRITE, 1, 1, 0xaa)));
	rig->status = BLK_STS_OK;
	KUNIT_EXPECT_EQ(test, rig_read(rig, 1), 1);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_ORIGIN_ERRORS), 1);
}

static void fua_reaches_the_origin(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *write;

	origin_hold(rig);
	op_start(rig, REQ_OP_WRITE | REQ_FUA, 0, 1, 0xaa);
	write = origin_next(rig, REQ_OP_WRITE);
	KUNIT_EXPECT_TRUE(test, write->bi_opf & REQ_FUA);
	origin_finish(rig, write);
}

static void protection_data_is_refused(struct kunit *test)
{
	struct rig *rig = test->priv;

	KUNIT_EXPECT_TRUE(test, op_wait(rig, op_start(rig, REQ_OP_READ | REQ_INTEGRITY, 0, 1, 0)));
	KUNIT_EXPECT_TRUE(test, op_wait(rig, op_start(rig, REQ_OP_WRITE | REQ_INTEGRITY, 0, 1, 0)));
}

static struct kunit_case write_cases[] = {
	KUNIT_CASE(overlapping_writes_keep_their_order),
	KUNIT_CASE(discard_waits_for_a_write),
	KUNIT_CASE(write_behind_a_fence_is_not_cached),
	KUNIT_CASE(origin_gets_the_caches_copy),
	KUNIT_CASE(failed_write_is_not_cached),
	KUNIT_CASE(fua_reaches_the_origin),
	KUNIT_CASE(protection_data_is_refused),
	{}
};

static struct kunit_suite write_suite = RIG_SUITE("ramcache-write", write_cases);

kunit_test_suite(write_suite);
