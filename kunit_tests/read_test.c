// SPDX-License-Identifier: GPL-2.0
/* Reads and fills, and what can race with them. */
#include "../kmod/io/filler.h"
#include "rig.h"

static void run_of_misses_is_one_request(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct op *op;
	int i;

	rig_read(rig, BLOCK(3));
	op = op_start(rig, REQ_OP_READ, 5, BLOCK(6), 0);
	KUNIT_ASSERT_FALSE(test, op_wait(rig, op));
	for (i = 0; i < BLOCK(6); i++)
		KUNIT_EXPECT_EQ(test, op_byte(op, i), 5 + i);
	KUNIT_EXPECT_EQ(test, rig->reads, 1 + 1);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_HITS), 1);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_MISSES), 1 + 6);
}

static void concurrent_misses_share_a_fill(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct op *first, *second;

	origin_hold(rig);
	first = op_start(rig, REQ_OP_READ, 1, 1, 0);
	second = op_start(rig, REQ_OP_READ, 2, 1, 0);
	origin_finish(rig, origin_next(rig, REQ_OP_READ));
	KUNIT_EXPECT_FALSE(test, op_wait(rig, first) || op_wait(rig, second));
	KUNIT_EXPECT_EQ(test, op_byte(second, 0), 2);
	KUNIT_EXPECT_EQ(test, rig->reads, 1);
}

/* Start a fill of block 0, and let it read the old data but not end. */
static struct bio *fill_in_flight(struct rig *rig)
{
	struct bio *fill;

	origin_hold(rig);
	op_start(rig, REQ_OP_READ, 0, BLOCK(1), 0);
	fill = origin_next(rig, REQ_OP_READ);
	origin_execute(rig, fill);
	origin_release(rig);
	return fill;
}

static void fill_races_write(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *fill = fill_in_flight(rig);
	struct op *write = op_start(rig, REQ_OP_WRITE, 1, 1, 0xaa);

	KUNIT_EXPECT_FALSE(test, op_done(write));
	bio_endio(fill);
	op_wait(rig, write);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 1), 0xaa);
}

static void fill_races_write_around(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *fill = fill_in_flight(rig);

	rc_io_set_mode(&rig->io, RC_WRITEAROUND);
	rig_write(rig, 1, 1, 0xaa);
	bio_endio(fill);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 1), 0xaa);
}

static void fill_races_discard(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *fill = fill_in_flight(rig);

	op_wait(rig, op_start(rig, REQ_OP_DISCARD, 0, BLOCK(1), 0));
	bio_endio(fill);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 1), 0);
}

static void fill_races_drop(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *fill = fill_in_flight(rig);

	memset(rig->data, 0xbb, PAGE_SIZE);
	rc_cache_drop(&rig->io.cache, 0, BLOCK(RIG_BLOCKS));
	bio_endio(fill);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 1), 0xbb);
}

static void read_behind_a_fence_is_not_cached(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *zeroes;

	origin_hold(rig);
	op_start(rig, REQ_OP_WRITE_ZEROES, 0, BLOCK(1), 0);
	zeroes = origin_next(rig, REQ_OP_WRITE_ZEROES);
	origin_release(rig);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 1), 1);
	origin_finish(rig, zeroes);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 1), 0);
}

static void callers_pages_are_not_trusted(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *fill;
	struct op *op;

	origin_hold(rig);
	op = op_start(rig, REQ_OP_READ, 0, BLOCK(1), 0);
	fill = origin_next(rig, REQ_OP_READ);
	origin_execute(rig, fill);
	memset(op->buffer, 0xcc, PAGE_SIZE);
	bio_endio(fill);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 1), 1);
}

static void only_holes_are_filled(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct op *op;
	int i;

	rig_write(rig, 2, 2, 0xaa);
	/* Were the whole block read, this would show. */
	memset(rig->data + 2 * SECTOR_SIZE, 0xbb, 2 * SECTOR_SIZE);
	op = op_start(rig, REQ_OP_READ, 0, BLOCK(1), 0xee);
	op_wait(rig, op);
	for (i = 0; i < BLOCK(1); i++)
		KUNIT_EXPECT_EQ(test, op_byte(op, i), i == 2 || i == 3 ? 0xaa : i);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_MISSES), 1);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_HITS), 0);
}

static void error_is_not_cached(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->status = BLK_STS_MEDIUM;
	KUNIT_EXPECT_TRUE(test, op_wait(rig, op_start(rig, REQ_OP_READ, 0, BLOCK(1), 0)) ==
				BLK_STS_MEDIUM);
	KUNIT_EXPECT_EQ(test, rc_cache_count(&rig->io.cache), 0);
	rig->status = BLK_STS_OK;
	KUNIT_EXPECT_EQ(test, rig_read(rig, 1), 1);
}

static void bad_neighbour_does_not_fail_a_read(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *retry;
	struct op *op;

	origin_hold(rig);
	op = op_start(rig, REQ_OP_READ, 3, 1, 0);
	bio_io_error(origin_next(rig, REQ_OP_READ));
	retry = origin_next(rig, REQ_OP_READ);
	KUNIT_EXPECT_EQ(test, bio_sectors(retry), 1);
	origin_finish(rig, retry);
	KUNIT_EXPECT_FALSE(test, op_wait(rig, op));
	KUNIT_EXPECT_EQ(test, op_byte(op, 0), 3);
}

static void nowait_is_passed_on_and_retried(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *fill;
	struct op *op;

	origin_hold(rig);
	op = op_start(rig, REQ_OP_READ | REQ_NOWAIT, 5, 1, 0);
	fill = origin_next(rig, REQ_OP_READ);
	KUNIT_EXPECT_TRUE(test, fill->bi_opf & REQ_NOWAIT);
	bio_wouldblock_error(fill);

	fill = origin_next(rig, REQ_OP_READ);
	KUNIT_EXPECT_FALSE(test, fill->bi_opf & REQ_NOWAIT);
	origin_finish(rig, fill);
	KUNIT_EXPECT_FALSE(test, op_wait(rig, op));
	KUNIT_EXPECT_EQ(test, op_byte(op, 0), 5);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_MISSES), 1);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_ORIGIN_ERRORS), 0);
}

/* A worker's own cgroup is the root, whose readers would wait for the throttled fill. */
static void retry_fills_for_the_callers_cgroup(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *fill;
	struct op *op;

	origin_hold(rig);
	op = op_start(rig, REQ_OP_READ | REQ_NOWAIT, 5, 1, 0);
	op->request.filler += 1 << RC_RANK_BITS;
	bio_wouldblock_error(origin_next(rig, REQ_OP_READ));
	fill = origin_next(rig, REQ_OP_READ);
	origin_release(rig);

	op = op_start(rig, REQ_OP_READ, 5, 1, 0);
	KUNIT_EXPECT_TRUE(test, wait_for_completion_timeout(&op->done, 5 * HZ));
	origin_finish(rig, fill);
}

static struct op *start_as_idle(struct rig *rig, sector_t sector)
{
	struct op *op;

	rig->ioprio = IOPRIO_PRIO_VALUE(IOPRIO_CLASS_IDLE, 0);
	op = op_start(rig, REQ_OP_READ, sector, 1, 0);
	rig->ioprio = 0;
	return op;
}

static void nobody_waits_for_a_lower_class(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *idle_fill, *fill;
	struct op *idle;

	origin_hold(rig);
	start_as_idle(rig, 0);
	idle_fill = origin_next(rig, REQ_OP_READ);
	op_start(rig, REQ_OP_READ, BLOCK(1), 1, 0);
	fill = origin_next(rig, REQ_OP_READ);
	origin_execute(rig, idle_fill);
	origin_release(rig);

	KUNIT_EXPECT_TRUE(test, op_done(op_start(rig, REQ_OP_READ, 1, 1, 0)));
	KUNIT_EXPECT_TRUE(test, op_done(op_start(rig, REQ_OP_WRITE, 2, 1, 0xaa)));
	idle = start_as_idle(rig, BLOCK(1));
	KUNIT_EXPECT_FALSE(test, op_done(idle));
	origin_finish(rig, fill);
	bio_endio(idle_fill);
	KUNIT_EXPECT_EQ(test, rig_read(rig, 2), 0xaa);
}

static void read_larger_than_the_cache(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct op *op;
	int i;

	origin_hold(rig);
	op = op_start(rig, REQ_OP_READ, 0, BLOCK(RIG_CAPACITY + 10), 0);
	origin_release(rig);
	KUNIT_ASSERT_FALSE(test, op_wait(rig, op));
	for (i = 0; i < op->sectors; i++)
		KUNIT_ASSERT_EQ(test, op_byte(op, i), (u8)i);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_BYPASSED), 10);
	KUNIT_EXPECT_EQ(test, rig->reads, 1);
}

static struct kunit_case read_cases[] = {
	KUNIT_CASE(run_of_misses_is_one_request),
	KUNIT_CASE(concurrent_misses_share_a_fill),
	KUNIT_CASE(fill_races_write),
	KUNIT_CASE(fill_races_write_around),
	KUNIT_CASE(fill_races_discard),
	KUNIT_CASE(fill_races_drop),
	KUNIT_CASE(read_behind_a_fence_is_not_cached),
	KUNIT_CASE(callers_pages_are_not_trusted),
	KUNIT_CASE(only_holes_are_filled),
	KUNIT_CASE(error_is_not_cached),
	KUNIT_CASE(bad_neighbour_does_not_fail_a_read),
	KUNIT_CASE(nowait_is_passed_on_and_retried),
	KUNIT_CASE(retry_fills_for_the_callers_cgroup),
	KUNIT_CASE(nobody_waits_for_a_lower_class),
	KUNIT_CASE(read_larger_than_the_cache),
	{}
};

static struct kunit_suite read_suite = RIG_SUITE("ramcache-read", read_cases);

kunit_test_suite(read_suite);
