// SPDX-License-Identifier: GPL-2.0
/* Reading across cached sectors, and what can race with that. */
#include <linux/prandom.h>

#include "rig.h"

#define SPAN	BLOCK(16)
#define ROUNDS	150
#define RACERS	4

static void cache_every(struct rig *rig, unsigned int step)
{
	unsigned int key;

	for (key = 1; key < rc_key_of(SPAN); key += step)
		rig_read(rig, BLOCK(key));
	rig->reads = 0;
}

/* Returns the number of requests that it took. */
static unsigned int read_span(struct rig *rig)
{
	unsigned int before = rig->reads, i;
	struct op *op = op_start(rig, REQ_OP_READ, 0, SPAN, 0xee);

	KUNIT_EXPECT_FALSE(rig->test, op_wait(rig, op));
	for (i = 0; i < SPAN; i++)
		KUNIT_ASSERT_EQ(rig->test, op_byte(op, i), origin_byte(rig, i));
	return rig->reads - before;
}

static void the_prices_decide(struct kunit *test)
{
	struct rig *rig = test->priv;

	cache_every(rig, 2);
	KUNIT_EXPECT_EQ(test, read_span(rig), 1);
	KUNIT_EXPECT_EQ(test, read_span(rig), 0);

	rc_cache_drop(&rig->io.cache, 0, SPAN);
	cache_every(rig, 2);
	rig->block_ns = 3 * rig->request_ns;
	KUNIT_EXPECT_EQ(test, read_span(rig), 8);
}

static void past_the_cutoff_too(struct kunit *test)
{
	struct rig *rig = test->priv;

	cache_every(rig, 2);
	KUNIT_ASSERT_EQ(test, rc_io_set_streams(&rig->io, 0, 1, false), 0);
	KUNIT_EXPECT_EQ(test, read_span(rig), 1);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_BYPASSED), 16);
	KUNIT_EXPECT_EQ(test, rc_cache_count(&rig->io.cache), 8);

	/* With dirty data anywhere, the cached blocks must come from the cache. */
	KUNIT_ASSERT_EQ(test, rc_io_set_streams(&rig->io, 0, 0, false), 0);
	rig_write(writeback_rig(test), BLOCK(100), 1, 0xaa);
	KUNIT_ASSERT_EQ(test, rc_io_set_streams(&rig->io, 0, 1, false), 0);
	KUNIT_EXPECT_EQ(test, read_span(rig), 1);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_BYPASSED), 16 + 8);
}

static void a_fill_under_way_splits_nothing(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *fill;

	origin_hold(rig);
	op_start(rig, REQ_OP_READ, BLOCK(5), 1, 0);
	fill = origin_next(rig, REQ_OP_READ);
	origin_release(rig);
	KUNIT_EXPECT_EQ(test, read_span(rig), 1);
	origin_finish(rig, fill);
}

static void unaligned_neighbours_go_out_together(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *first, *second;
	struct op *op;

	KUNIT_ASSERT_EQ(test, rc_io_set_streams(&rig->io, 32, 0, false), 0);
	origin_hold(rig);
	op_start(rig, REQ_OP_READ, 1, BLOCK(4), 0);
	op = op_start(rig, REQ_OP_READ, 1 + BLOCK(4), BLOCK(4), 0);
	KUNIT_ASSERT_EQ(test, rig->reads, 2);
	first = origin_next(rig, REQ_OP_READ);
	second = origin_next(rig, REQ_OP_READ);
	KUNIT_EXPECT_EQ(test, bio_end_sector(first), second->bi_iter.bi_sector);
	origin_finish(rig, second);
	origin_finish(rig, first);
	KUNIT_EXPECT_FALSE(test, op_wait(rig, op));
	KUNIT_EXPECT_EQ(test, op_byte(op, BLOCK(4) - 1), (u8)BLOCK(8));
}

static void bad_sector_under_a_cached_block_fails_nothing(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct bio *bio;
	struct op *op;

	rig_read(rig, BLOCK(1));
	origin_hold(rig);
	op = op_start(rig, REQ_OP_READ, 0, BLOCK(3), 0);
	bio = origin_next(rig, REQ_OP_READ);
	KUNIT_EXPECT_EQ(test, bio_sectors(bio), BLOCK(3));
	bio_io_error(bio);
	while (!op_done(op) && !origin_quiet(rig)) {
		bio = origin_next(rig, REQ_OP_READ);
		KUNIT_EXPECT_EQ(test, bio_sectors(bio), BLOCK(1));
		origin_finish(rig, bio);
	}
	KUNIT_EXPECT_FALSE(test, op_wait(rig, op));
	KUNIT_EXPECT_EQ(test, op_byte(op, BLOCK(2)), (u8)BLOCK(2));
}

/* What each sector has to hold. */
struct model {
	struct rig *rig;
	struct rnd_state random;
	u8 now[SPAN], at_start[SPAN];
	u8 version;
};

static u32 draw(struct model *model, u32 limit)
{
	return prandom_u32_state(&model->random) % limit;
}

/* Within @length sectors from @base. */
static struct op *start_random_write(struct model *model, u32 base, u32 length)
{
	u32 first = base + draw(model, length), end = base + length;
	u32 count = min(1 + draw(model, BLOCK(2)), end - first);

	memset(model->now + first, ++model->version, count);
	return op_start(model->rig, REQ_OP_WRITE, first, count, model->version);
}

static void finish(struct model *model, struct op *op)
{
	KUNIT_EXPECT_FALSE(model->rig->test, op_wait(model->rig, op));
	op_free(model->rig, op);
}

static void scatter(struct model *model)
{
	u32 i;

	rc_cache_drop(&model->rig->io.cache, 0, SPAN);
	for (i = 0; i < 6; i++)
		finish(model, draw(model, 2) ? start_random_write(model, 0, SPAN) :
			      op_start(model->rig, REQ_OP_READ, draw(model, SPAN), 1, 0));
	memcpy(model->at_start, model->now, SPAN);
}

/* Racing writes have a part of the span each, so that their order makes no difference. */
static struct op *start_racer(struct model *model, u32 index)
{
	switch (draw(model, 4)) {
	case 0:
		rc_cache_drop(&model->rig->io.cache, 0, SPAN);
		return NULL;
	case 1:
		return start_flush(model->rig);
	default:
		return start_random_write(model, index * SPAN / RACERS, SPAN / RACERS);
	}
}

static void check_read(struct model *model, struct op *op, u32 first)
{
	u32 i;

	KUNIT_EXPECT_FALSE(model->rig->test, op_wait(model->rig, op));
	for (i = 0; i < op->sectors; i++)
		if (op_byte(op, i) != model->at_start[first + i])
			KUNIT_ASSERT_EQ(model->rig->test, op_byte(op, i), model->now[first + i]);
	op_free(model->rig, op);
}

/* The origin is read at once, and answers only after all the racers have started. */
static void race_one_read(struct model *model)
{
	struct rig *rig = model->rig;
	u32 first = draw(model, BLOCK(2)), i;
	struct op *read, *racers[RACERS];
	struct bio_list answers;
	struct bio *bio;

	scatter(model);
	KUNIT_ASSERT_EQ(rig->test, rc_io_set_streams(&rig->io, 0, !draw(model, 3), false), 0);
	origin_hold(rig);
	read = op_start(rig, REQ_OP_READ, first, SPAN - first - draw(model, BLOCK(2)), 0xee);
	spin_lock(&rig->lock);
	answers = rig->held;
	bio_list_init(&rig->held);
	spin_unlock(&rig->lock);
	bio_list_for_each(bio, &answers)
		origin_execute(rig, bio);
	origin_release(rig);

	for (i = 0; i < RACERS; i++)
		racers[i] = start_racer(model, i);
	while ((bio = bio_list_pop(&answers)))
		bio_endio(bio);
	for (i = 0; i < RACERS; i++)
		if (racers[i])
			finish(model, racers[i]);
	check_read(model, read, first);

	KUNIT_ASSERT_EQ(rig->test, rc_io_set_streams(&rig->io, 0, 0, false), 0);
	memcpy(model->at_start, model->now, SPAN);
	check_read(model, op_start(rig, REQ_OP_READ, 0, SPAN, 0xee), 0);
	finish(model, start_flush(rig));
	for (i = 0; i < SPAN; i++)
		KUNIT_ASSERT_EQ(rig->test, origin_byte(rig, i), model->now[i]);
}

static void old_data_never_covers_newer(struct kunit *test)
{
	struct model *model = kunit_kzalloc(test, sizeof(*model), GFP_KERNEL);
	u32 i;

	KUNIT_ASSERT_NOT_NULL(test, model);
	model->rig = writeback_rig(test);
	prandom_seed_state(&model->random, 1);
	for (i = 0; i < SPAN; i++)
		model->now[i] = i;
	for (i = 0; i < ROUNDS; i++)
		race_one_read(model);
}

static struct kunit_case bridge_cases[] = {
	KUNIT_CASE(the_prices_decide),
	KUNIT_CASE(past_the_cutoff_too),
	KUNIT_CASE(a_fill_under_way_splits_nothing),
	KUNIT_CASE(unaligned_neighbours_go_out_together),
	KUNIT_CASE(bad_sector_under_a_cached_block_fails_nothing),
	KUNIT_CASE_SLOW(old_data_never_covers_newer),
	{}
};

static struct kunit_suite bridge_suite = RIG_SUITE("ramcache-bridge", bridge_cases);

kunit_test_suite(bridge_suite);
