// SPDX-License-Identifier: GPL-2.0
/* Which requests count as a stream, and how far it is read ahead. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "../kmod/prefetch/streams.h"

#define MAX_WINDOW	32
#define CAPACITY	65536

static struct rc_stream_cpu cpu;
static const struct rc_prices prices = { 1000000, 1000, 256, 64 };

static int streams_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct rc_streams), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, test->priv);
	cpu = (struct rc_stream_cpu) {};
	return 0;
}

/* Returns how many blocks to read ahead. */
static u32 note(struct kunit *test, u64 key, bool missed)
{
	struct rc_stream_request request = {
		.first = key, .end = key + 1, .missed = missed, .max_window = MAX_WINDOW,
		.capacity = CAPACITY, .cpu = &cpu, .prices = prices,
	};

	rc_streams_note(test->priv, &request);
	return request.ahead_count;
}

/* Returns how many blocks were read before the first read-ahead. */
static u32 begin_stream(struct kunit *test, u64 key)
{
	u32 count = 1;

	while (!note(test, key++, true) && count < 100)
		count++;
	return count;
}

static void window_doubles_and_stays_ahead(struct kunit *test)
{
	u32 window = 4, count;
	u64 ahead = 7, key;

	KUNIT_ASSERT_EQ(test, begin_stream(test, 0), 3);
	for (key = 3; key < 500; key++) {
		count = note(test, key, false);
		if (count) {
			window = min(2 * window, MAX_WINDOW);
			KUNIT_ASSERT_EQ(test, count, window);
		}
		ahead += count;
		KUNIT_ASSERT_GT(test, ahead, key + 1 + window / 2);
		KUNIT_ASSERT_LE(test, ahead, key + 1 + 2 * MAX_WINDOW);
	}
	KUNIT_EXPECT_EQ(test, window, MAX_WINDOW);
}

static void interleaved_streams_are_told_apart(struct kunit *test)
{
	u64 ahead[8] = {}, key;
	int i;

	for (key = 0; key < 100; key++)
		for (i = 0; i < ARRAY_SIZE(ahead); i++)
			ahead[i] += note(test, i * 100000 + key, !ahead[i]);
	for (i = 0; i < ARRAY_SIZE(ahead); i++)
		KUNIT_EXPECT_GT(test, ahead[i], 100);
}

static void random_reads_are_no_stream(struct kunit *test)
{
	struct rnd_state random;
	u32 ahead = 0;
	int i;

	prandom_seed_state(&random, 1);
	for (i = 0; i < 10000; i++)
		ahead += note(test, prandom_u32_state(&random) % 65536, true);
	KUNIT_EXPECT_LT(test, ahead, 10);
}

static void read_ahead_ends_where_runs_have_ended(struct kunit *test)
{
	u32 ahead = 0, run, i;

	for (run = 0; run < 200; run++) {
		if (run == 100)
			ahead = 0;
		for (i = 0; i < 20; i++)
			ahead += note(test, run * 1000 + i, i < 3);
	}
	KUNIT_EXPECT_EQ(test, ahead, 100 * (20 - 3));
}

static void cutoff_holds_when_requests_are_reordered(struct kunit *test)
{
	u32 cached = 0, i;

	for (i = 0; i < 2000; i++) {
		/* Of each 16, the last eight come in reverse. */
		u64 first = (i & 8 ? i ^ 7 : i) * 32;
		struct rc_stream_request request = {
			.first = first, .end = first + 32, .cutoff = 2048, .capacity = CAPACITY,
			.cpu = &cpu,
		};

		rc_streams_note(test->priv, &request);
		cached += request.bypass ? 0 : 32;
	}
	KUNIT_EXPECT_LE(test, cached, 2048 + 16 * 32);
}

static void evicted_read_ahead_ends_the_stream(struct kunit *test)
{
	begin_stream(test, 0);
	KUNIT_EXPECT_EQ(test, begin_stream(test, 3), 3);
}

static void cutoff_counts_the_whole_stream(struct kunit *test)
{
	u64 key, ahead = 0;

	for (key = 0; key < 100; key++) {
		struct rc_stream_request request = {
			.first = key, .end = key + 1, .max_window = MAX_WINDOW, .cutoff = 20,
			.capacity = CAPACITY, .cpu = &cpu, .prices = prices,
		};

		rc_streams_note(test->priv, &request);
		KUNIT_EXPECT_EQ(test, request.bypass, key >= 20);
		ahead += request.ahead_count;
	}
	KUNIT_EXPECT_EQ(test, ahead, 20 - 3);
}

#define MANY 300

/* Each of MANY streams reads 400 blocks, with two random misses after each request. */
static void run_many_streams(struct kunit *test, u64 cutoff, u32 *waited, u32 *cached)
{
	u64 *ahead = kunit_kcalloc(test, MANY, sizeof(*ahead), GFP_KERNEL);
	struct rnd_state random;
	u32 step, i;

	KUNIT_ASSERT_NOT_NULL(test, ahead);
	prandom_seed_state(&random, 1);
	for (step = 0; step < 400; step++) {
		for (i = 0; i < MANY; i++) {
			u64 key = i * 1000 + step;
			struct rc_stream_request request = {
				.first = key, .end = key + 1, .missed = key >= ahead[i],
				.max_window = MAX_WINDOW, .capacity = CAPACITY, .cutoff = cutoff,
				.cpu = &cpu, .prices = prices,
			};

			rc_streams_note(test->priv, &request);
			if (request.ahead_count)
				ahead[i] = request.ahead_first + request.ahead_count;
			*waited += request.missed;
			*cached += !request.bypass;
			note(test, 1000000 + prandom_u32_state(&random) % 10000000, true);
			note(test, 1000000 + prandom_u32_state(&random) % 10000000, true);
		}
		cond_resched();
	}
}

static void hundreds_are_read_ahead_amid_random_misses(struct kunit *test)
{
	u32 waited = 0, cached = 0;

	run_many_streams(test, 0, &waited, &cached);
	KUNIT_EXPECT_LT(test, waited, MANY * 400 / 20);
}

static void hundreds_are_cut_off_amid_random_misses(struct kunit *test)
{
	u32 waited = 0, cached = 0;

	run_many_streams(test, 100, &waited, &cached);
	KUNIT_EXPECT_GE(test, cached, MANY * 100);
	KUNIT_EXPECT_LT(test, cached, MANY * 115);
}

static void random_misses_seldom_write_what_is_shared(struct kunit *test)
{
	struct rc_streams *streams = test->priv;
	struct rnd_state random;
	u32 filed = 0, i;

	prandom_seed_state(&random, 1);
	for (i = 0; i < 3000; i++) {
		if (i == 1000)
			memset(streams->candidates, 0, sizeof(streams->candidates));
		note(test, prandom_u32_state(&random), true);
	}
	for (i = 0; i < RC_NR_CANDIDATES; i++)
		filed += !!streams->candidates[i];
	KUNIT_EXPECT_LT(test, filed, 2000 / 10);
	KUNIT_EXPECT_LT(test, begin_stream(test, 5000), 100);
}

static struct kunit_case streams_cases[] = {
	KUNIT_CASE(window_doubles_and_stays_ahead),
	KUNIT_CASE(interleaved_streams_are_told_apart),
	KUNIT_CASE(random_reads_are_no_stream),
	KUNIT_CASE(read_ahead_ends_where_runs_have_ended),
	KUNIT_CASE(cutoff_holds_when_requests_are_reordered),
	KUNIT_CASE(evicted_read_ahead_ends_the_stream),
	KUNIT_CASE(cutoff_counts_the_whole_stream),
	KUNIT_CASE(hundreds_are_read_ahead_amid_random_misses),
	KUNIT_CASE(hundreds_are_cut_off_amid_random_misses),
	KUNIT_CASE(random_misses_seldom_write_what_is_shared),
	{}
};

static struct kunit_suite streams_suite = {
	.name = "ramcache-streams",
	.init = streams_init,
	.test_cases = streams_cases,
};

kunit_test_suite(streams_suite);
