// SPDX-License-Identifier: GPL-2.0
/* Learning an origin's prices, and what follows from them. */
#include <kunit/test.h>

#include "../kmod/estimate/prices.h"

#define BLOCK_SECTORS 8

static void expect_near(struct kunit *test, s64 value, s64 expected)
{
	KUNIT_EXPECT_LT(test, abs(value - expected) * 10, expected);
}

static void lone_reader(struct rc_meter *meter, u32 request_ns, u32 block_ns, u32 count)
{
	while (count--) {
		u32 blocks = 1 + count * 7 % 32, time = request_ns + blocks * block_ns;
		struct rc_sample sample = { blocks * BLOCK_SECTORS, 0, time, time };

		rc_meter_note(meter, &sample, BLOCK_SECTORS);
	}
}

static void prices_follow_the_origin(struct kunit *test)
{
	struct rc_meter meter = {};

	lone_reader(&meter, 400000, 37000, 500);
	expect_near(test, meter.request_ns, 400000);
	expect_near(test, meter.block_ns, 37000);
	lone_reader(&meter, 2000000, 100000, 3000);
	expect_near(test, meter.request_ns, 2000000);
	expect_near(test, meter.block_ns, 100000);
}

/* An origin that takes 1 ms, and works on @parallel requests at once. */
static void vary_depth(struct rc_meter *meter, u32 parallel)
{
	u32 i;

	for (i = 0; i < 32 * 32; i++) {
		struct rc_sample sample = {
			1, i % 32, (i % 32 / parallel + 1) * NSEC_PER_MSEC, NSEC_PER_MSEC / parallel
		};

		rc_meter_note(meter, &sample, BLOCK_SECTORS);
	}
}

static u32 room(struct rc_meter *meter, u32 in_flight)
{
	return rc_meter_prices(meter, in_flight, 256).room;
}

static void room_follows_the_origin(struct kunit *test)
{
	struct rc_meter meter = {};
	u32 probes = 0, i;

	KUNIT_EXPECT_GT(test, room(&meter, 0), 20);
	vary_depth(&meter, 8);
	KUNIT_EXPECT_EQ(test, room(&meter, 0), 6);
	KUNIT_EXPECT_EQ(test, room(&meter, 6), 0);

	vary_depth(&meter, 1);
	for (i = 0; i < 1024; i++)
		probes += !!room(&meter, 0);
	KUNIT_EXPECT_EQ(test, probes, 4);

	vary_depth(&meter, 32);
	KUNIT_EXPECT_GT(test, room(&meter, 0), 20);
}

/* 500 requests a second, in bursts of 50, on an origin that takes 50 us. */
static void a_throttle_is_a_price(struct kunit *test)
{
	struct rc_meter meter = {};
	u32 i;

	for (i = 0; i < 1000; i++) {
		u64 time = i % 50 ? 50 * NSEC_PER_USEC : 97550 * NSEC_PER_USEC;
		struct rc_sample sample = { BLOCK_SECTORS, 0, time, time };

		rc_meter_note(&meter, &sample, BLOCK_SECTORS);
	}
	expect_near(test, meter.request_ns + meter.block_ns, 2000000);
	KUNIT_EXPECT_EQ(test, room(&meter, 0), 0);
}

/* 3,000 requests a second, each of which also takes its time on a link that has room. */
static void blocks_are_cheap_under_a_limit_on_requests(struct kunit *test)
{
	struct rc_meter meter = {};
	u32 seed = 1, last = 1, blocks, i;

	for (i = 0; i < 1000; i++, last = blocks) {
		struct rc_sample sample = { .ahead = 16 };

		seed = seed * 69069 + 1;
		blocks = 1 + (seed >> 29);
		sample.sectors = blocks * BLOCK_SECTORS;
		sample.busy_ns = 333000 + 33000 * ((s64)blocks - last);
		rc_meter_note(&meter, &sample, BLOCK_SECTORS);
	}
	expect_near(test, meter.request_ns, 333000);
	KUNIT_EXPECT_LT(test, meter.block_ns, 5000);
}

static void what_is_scarce_sets_the_chance(struct kunit *test)
{
	struct rc_prices disk = { 8000000, 23000, 256, 0 }, full_link = { 2000, 37000, 256, 0 };

	KUNIT_EXPECT_LT(test, rc_break_even(&disk, 1, false), RC_CERTAIN / 50);
	KUNIT_EXPECT_GT(test, rc_break_even(&disk, 1, true), RC_CERTAIN);
	KUNIT_EXPECT_GT(test, rc_break_even(&full_link, 1, false), RC_CERTAIN * 9 / 10);
	KUNIT_EXPECT_EQ(test, rc_longest_bridge(&disk), 256);
	KUNIT_EXPECT_EQ(test, rc_longest_bridge(&full_link), 0);
	KUNIT_EXPECT_TRUE(test, rc_rounding_pays(&disk, 1) && !rc_rounding_pays(&full_link, 1));
	KUNIT_EXPECT_FALSE(test, rc_rounding_pays(&disk, 257));
}

static struct kunit_case prices_cases[] = {
	KUNIT_CASE(prices_follow_the_origin),
	KUNIT_CASE(room_follows_the_origin),
	KUNIT_CASE(a_throttle_is_a_price),
	KUNIT_CASE(blocks_are_cheap_under_a_limit_on_requests),
	KUNIT_CASE(what_is_scarce_sets_the_chance),
	{}
};

static struct kunit_suite prices_suite = { .name = "ramcache-prices", .test_cases = prices_cases };

kunit_test_suite(prices_suite);
