// SPDX-License-Identifier: GPL-2.0
/* The prefetcher's log, its choices, and the measure of the origin's load. */
#include <kunit/test.h>

#include "../kmod/io/origin/queue_depth.h"
#include "../kmod/prefetch/prefetcher.h"

#define CAPACITY	512
#define SPAN		8191

/* A cache that forgets each block once CAPACITY more have come in. */
struct fixture {
	struct rc_prefetcher *prefetcher;
	u32 admissions, waits, prefetched, used;
	u32 admitted_at[SPAN];
	bool unread[SPAN];
};

static void grow(struct kunit *test, struct rc_log *log)
{
	void *chunk = kunit_kzalloc(test, RC_LOG_CHUNK_BYTES, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, chunk);
	rc_log_grow(log, chunk);
}

static enum rc_presence presence(void *cache, u64 block)
{
	struct fixture *fixture = cache;

	if (block >= SPAN)
		return RC_PRESENT;
	if (fixture->admissions - fixture->admitted_at[block] >= CAPACITY)
		return RC_ABSENT;
	return fixture->unread[block] ? RC_UNREAD_PREFETCH : RC_PRESENT;
}

static bool admit(struct fixture *fixture, u64 block, bool unread)
{
	if (presence(fixture, block) != RC_ABSENT)
		return false;
	fixture->admitted_at[block] = ++fixture->admissions;
	fixture->unread[block] = unread;
	return true;
}

static void read_as(struct kunit *test, u32 reader, u64 block)
{
	struct rc_stream_request stream = { .first = block, .end = block + 1 };
	struct fixture *fixture = test->priv;
	struct rc_prefetch_request plan = { &stream, 8, reader, presence, fixture };
	u32 loaded = 0, i, k;

	if (rc_prefetcher_should_grow(fixture->prefetcher))
		grow(test, &fixture->prefetcher->log);
	else if (rc_prefetcher_should_shrink(fixture->prefetcher))
		rc_log_shrink(&fixture->prefetcher->log);
	rc_prefetcher_plan(fixture->prefetcher, &plan);

	fixture->waits += admit(fixture, block, false);
	fixture->used += fixture->unread[block];
	fixture->unread[block] = false;
	for (i = 0; i < plan.nr_extents; i++)
		for (k = 0; k < plan.extents[i].count; k++)
			loaded += admit(fixture, plan.extents[i].first + k, true);
	rc_prefetcher_charge(fixture->prefetcher, loaded);
	fixture->prefetched += loaded;
	cond_resched();
}

static u32 scattered(u32 index)
{
	return index * 2731 % SPAN;
}

static u32 random_below(u32 *seed, u32 limit)
{
	*seed = *seed * 69069 + 1;
	return (u64)*seed * limit >> 32;
}

static void log_finds_entries_across_growth(struct kunit *test)
{
	struct rc_log *log = &((struct fixture *)test->priv)->prefetcher->log;
	u32 last = RC_LOG_NONE, found = 0, position, i;
	struct rc_logged entry;

	KUNIT_EXPECT_EQ(test, rc_log_append(log, 7, 1, last), RC_LOG_NONE);
	for (i = 0; i < 1000; i++) {
		if (rc_log_at_end(log))
			grow(test, log);
		last = rc_log_append(log, scattered(i), 3, last);
	}
	for (i = 0; i < 999; i++)
		found += rc_log_find(log, scattered(i), &position, 1) &&
			 rc_log_read(log, position, &entry) &&
			 rc_log_read(log, entry.after, &entry) && entry.first == scattered(i + 1);
	KUNIT_EXPECT_EQ(test, found, 999);

	while (rc_log_shrink(log))
		KUNIT_EXPECT_EQ(test, rc_log_find(log, scattered(999), &position, 1), 0);
	KUNIT_EXPECT_FALSE(test, rc_log_read(log, 1, &entry));
}

static void log_overwrites_its_oldest(struct kunit *test)
{
	struct rc_log *log = &((struct fixture *)test->priv)->prefetcher->log;
	u32 last = RC_LOG_NONE, position, i;
	struct rc_logged entry;

	grow(test, log);
	for (i = 0; i <= rc_log_size(log); i++)
		last = rc_log_append(log, i, 1, last);
	KUNIT_EXPECT_EQ(test, rc_log_find(log, 0, &position, 1), 0);
	KUNIT_ASSERT_TRUE(test, rc_log_read(log, last, &entry));
	KUNIT_ASSERT_TRUE(test, rc_log_read(log, entry.before, &entry));
	KUNIT_EXPECT_EQ(test, entry.first, rc_log_size(log) - 1);
	KUNIT_EXPECT_EQ(test, entry.after, last);
}

/* With 16 of them, a shared lane would hold hardly any of a reader's own successors. */
static void readers_keep_their_own_history(struct kunit *test)
{
	struct fixture *fixture = test->priv;
	u32 done[16] = {}, seed = 1, reader, i;

	for (i = 0; i < 6000; i++) {
		if (i == 4000)
			fixture->waits = 0;
		reader = random_below(&seed, ARRAY_SIZE(done));
		read_as(test, reader, scattered(reader * 100 + done[reader]++ % 100));
	}
	KUNIT_EXPECT_LT(test, fixture->waits, 200);
}

static void random_reads_cost_no_traffic_and_little_memory(struct kunit *test)
{
	struct fixture *fixture = test->priv;
	u32 seed = 1, i;

	for (i = 0; i < 30000; i++)
		read_as(test, 0, random_below(&seed, SPAN));
	KUNIT_EXPECT_LT(test, fixture->prefetched, 100);
	KUNIT_EXPECT_LT(test, fixture->prefetcher->log.nr_chunks,
			fixture->prefetcher->max_chunks / 2);
}

/* Reads come in pairs of neighbours, and a step is two blocks: half is wasted at best. */
static void waste_is_bounded(struct kunit *test)
{
	struct fixture *fixture = test->priv;
	u32 seed = 1, block, i;

	for (i = 0; i < 5000; i++) {
		block = random_below(&seed, SPAN - 1);
		read_as(test, 0, block);
		read_as(test, 0, block + 1);
	}
	KUNIT_EXPECT_GT(test, fixture->used, 500);
	KUNIT_EXPECT_LT(test, fixture->prefetched - fixture->used, 10000 / 6 + CAPACITY);
}

/* An origin that takes 1 ms, and works on @parallel requests at once. */
static void measure(struct rc_load *load, u32 parallel)
{
	u32 i;

	for (i = 0; i < 32 * 32; i++)
		rc_load_record(load, i % 32, (i % 32 / parallel + 1) * 1000);
}

static void room_follows_the_origin(struct kunit *test)
{
	struct rc_load load = {};
	u32 sent = 0, i;

	KUNIT_EXPECT_EQ(test, rc_load_room(&load, 20), 20);
	measure(&load, 8);
	KUNIT_EXPECT_EQ(test, rc_load_room(&load, 20), 7);
	atomic_set(&load.in_flight, 7);
	KUNIT_EXPECT_EQ(test, rc_load_room(&load, 20), 0);

	atomic_set(&load.in_flight, 0);
	measure(&load, 1);
	for (i = 0; i < 1024; i++)
		sent += rc_load_room(&load, 1);
	KUNIT_EXPECT_EQ(test, sent, 4);

	measure(&load, 32);
	rc_load_record(&load, 1, USEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, rc_load_room(&load, 20), 20);
}

static int prefetch_init(struct kunit *test)
{
	struct fixture *fixture = kunit_kzalloc(test, sizeof(*fixture), GFP_KERNEL);

	if (!fixture)
		return -ENOMEM;
	test->priv = fixture;
	fixture->admissions = CAPACITY;
	fixture->prefetcher = rc_prefetcher_create(CAPACITY, 4096);
	return fixture->prefetcher ? 0 : -ENOMEM;
}

static void prefetch_exit(struct kunit *test)
{
	struct fixture *fixture = test->priv;

	if (fixture)
		kvfree(fixture->prefetcher);
}

static struct kunit_case prefetch_cases[] = {
	KUNIT_CASE(log_finds_entries_across_growth),
	KUNIT_CASE(log_overwrites_its_oldest),
	KUNIT_CASE(readers_keep_their_own_history),
	KUNIT_CASE(random_reads_cost_no_traffic_and_little_memory),
	KUNIT_CASE(waste_is_bounded),
	KUNIT_CASE(room_follows_the_origin),
	{}
};

static struct kunit_suite prefetch_suite = {
	.name = "ramcache-prefetch",
	.init = prefetch_init,
	.exit = prefetch_exit,
	.test_cases = prefetch_cases,
};

kunit_test_suite(prefetch_suite);
