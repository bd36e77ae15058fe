// SPDX-License-Identifier: GPL-2.0
/* The prefetcher's history, and its choices. */
#include <kunit/test.h>

#include "../kmod/prefetch/prefetcher.h"

#define CAPACITY	512
#define SPAN		8191

/* A cache that forgets each block once CAPACITY more have come in. */
struct fixture {
	struct rc_prefetcher *prefetcher;
	struct rc_prices prices;
	u32 admissions, waits, prefetched, used, own_requests;
	u32 admitted_at[SPAN];
	bool unread[SPAN];
};

static void grow(struct kunit *test, struct rc_history *history)
{
	void *chunk = kunit_kzalloc(test, RC_HISTORY_CHUNK_BYTES, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, chunk);
	rc_history_grow(history, chunk);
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
	struct fixture *fixture = test->priv;
	struct rc_stream_request stream = {
		.first = block, .end = block + 1, .prices = fixture->prices
	};
	struct rc_prefetch_request plan = { &stream, 8, reader, presence, fixture };
	u32 loaded = 0, i, k;

	if (rc_prefetcher_should_grow(fixture->prefetcher))
		grow(test, &fixture->prefetcher->history);
	else if (rc_prefetcher_should_shrink(fixture->prefetcher))
		rc_history_shrink(&fixture->prefetcher->history);
	rc_prefetcher_plan(fixture->prefetcher, &plan);

	fixture->waits += admit(fixture, block, false);
	fixture->used += fixture->unread[block];
	fixture->unread[block] = false;
	for (i = 0; i < plan.nr_extents; i++)
		for (k = 0; k < plan.extents[i].count; k++)
			loaded += admit(fixture, plan.extents[i].first + k, true);
	rc_prefetcher_note_fetched(fixture->prefetcher, loaded);
	for (k = 0; k <= plan.before + plan.after; k++)
		loaded += admit(fixture, block - plan.before + k, true);
	fixture->own_requests += plan.nr_extents;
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
	struct rc_history *history = &((struct fixture *)test->priv)->prefetcher->history;
	u32 last = RC_HISTORY_NONE, found = 0, position, i;
	struct rc_past_read entry;

	KUNIT_EXPECT_EQ(test, rc_history_append(history, 7, 1, last), RC_HISTORY_NONE);
	for (i = 0; i < 1000; i++) {
		if (rc_history_at_end(history))
			grow(test, history);
		last = rc_history_append(history, scattered(i), 3, last);
	}
	for (i = 0; i < 999; i++)
		found += rc_history_find(history, scattered(i), &position, 1) &&
			 rc_history_read(history, position, &entry) &&
			 rc_history_read(history, entry.after, &entry) &&
			 entry.first == scattered(i + 1);
	KUNIT_EXPECT_EQ(test, found, 999);

	while (rc_history_shrink(history))
		KUNIT_EXPECT_EQ(test, rc_history_find(history, scattered(999), &position, 1), 0);
	KUNIT_EXPECT_FALSE(test, rc_history_read(history, 1, &entry));
}

static void log_overwrites_its_oldest(struct kunit *test)
{
	struct rc_history *history = &((struct fixture *)test->priv)->prefetcher->history;
	u32 last = RC_HISTORY_NONE, position, i;
	struct rc_past_read entry;

	grow(test, history);
	for (i = 0; i <= rc_history_size(history); i++)
		last = rc_history_append(history, i, 1, last);
	KUNIT_EXPECT_EQ(test, rc_history_find(history, 0, &position, 1), 0);
	KUNIT_ASSERT_TRUE(test, rc_history_read(history, last, &entry));
	KUNIT_ASSERT_TRUE(test, rc_history_read(history, entry.before, &entry));
	KUNIT_EXPECT_EQ(test, entry.first, rc_history_size(history) - 1);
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
	KUNIT_EXPECT_LT(test, fixture->prefetcher->history.nr_chunks,
			fixture->prefetcher->max_chunks / 2);
}

/* Returns the share of the reads that waited, in percent, once it has had time to learn. */
static u32 read_runs_of(struct kunit *test, u32 length)
{
	struct fixture *fixture = test->priv;
	u32 seed = 1, block, i, k;

	for (i = 0; i < 3000; i++) {
		if (i == 2000)
			fixture->waits = 0;
		block = random_below(&seed, SPAN - length);
		for (k = 0; k < length; k++)
			read_as(test, 0, block + k);
	}
	return fixture->waits / (10 * length);
}

static void on_a_disk_misses_are_widened(struct kunit *test)
{
	struct fixture *fixture = test->priv;

	fixture->prices = (struct rc_prices) { 8000000, 23000, 256, 0 };
	KUNIT_EXPECT_LT(test, read_runs_of(test, 5), 25);
	KUNIT_EXPECT_EQ(test, fixture->own_requests, 0);
	KUNIT_EXPECT_LT(test, fixture->prefetched, 2 * fixture->used);
}

static void on_a_full_link_nothing_is_fetched_early(struct kunit *test)
{
	struct fixture *fixture = test->priv;

	fixture->prices = (struct rc_prices) { 2000, 37000, 256, 0 };
	read_runs_of(test, 5);
	KUNIT_EXPECT_EQ(test, fixture->prefetched, 0);
}

static int prefetch_init(struct kunit *test)
{
	struct fixture *fixture = kunit_kzalloc(test, sizeof(*fixture), GFP_KERNEL);

	if (!fixture)
		return -ENOMEM;
	test->priv = fixture;
	fixture->prices = (struct rc_prices) { 1000000, 1000, 256, 64 };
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
	KUNIT_CASE(on_a_disk_misses_are_widened),
	KUNIT_CASE(on_a_full_link_nothing_is_fetched_early),
	{}
};

static struct kunit_suite prefetch_suite = {
	.name = "ramcache-prefetch",
	.init = prefetch_init,
	.exit = prefetch_exit,
	.test_cases = prefetch_cases,
};

kunit_test_suite(prefetch_suite);
