// SPDX-License-Identifier: GPL-2.0
/* The store's segments, and blocks that move between them. */
#include <linux/delay.h>

#include "rig.h"

#define LARGE 640

static struct rig *large_rig(struct kunit *test, const struct rc_policy_ops *policy)
{
	struct rig *rig = test->priv;

	rc_cache_drop(&rig->io.cache, 0, BLOCK(RIG_BLOCKS));
	KUNIT_ASSERT_EQ(test, rc_cache_reshape(&rig->io.cache, (struct rc_shape) {
			policy, LARGE, RC_DEFAULT_TUNING }), 0);
	return rig;
}

static void read_range(struct rig *rig, u64 first, unsigned int count)
{
	struct op *op = op_start(rig, REQ_OP_READ, BLOCK(first), BLOCK(count), 0);
	unsigned int i;

	KUNIT_EXPECT_FALSE(rig->test, op_wait(rig, op));
	for (i = 0; i < BLOCK(count); i++)
		KUNIT_ASSERT_EQ(rig->test, op_byte(op, i), origin_byte(rig, BLOCK(first) + i));
}

static void fill(struct rig *rig)
{
	u64 key;

	for (key = 0; key < LARGE; key += 32)
		read_range(rig, key, 32);
}

static void frames_lead_to_their_own_pages(struct kunit *test)
{
	struct rc_store *store = kunit_kzalloc(test, sizeof(*store), GFP_KERNEL);
	unsigned int contiguous = 0, i;
	void *frame;

	KUNIT_ASSERT_TRUE(test, store && !rc_store_init(store));
	rc_store_set_limit(store, RC_SEGMENT_FRAMES + 5);
	for (i = 0; rc_store_prepare(store), frame = rc_store_get(store); i++) {
		KUNIT_EXPECT_PTR_EQ(test, rc_page_frame(rc_frame_page(frame)), frame);
		contiguous += rc_frame_data(frame) == rc_frame_likely_data(frame);
	}
	KUNIT_EXPECT_EQ(test, i, RC_SEGMENT_FRAMES + 5);
	KUNIT_EXPECT_GE(test, contiguous, RC_SEGMENT_FRAMES);
	KUNIT_EXPECT_EQ(test, store->available, i + 2);
	rc_store_exit(store);
	KUNIT_EXPECT_EQ(test, store->available, 0);
}

/* Each policy must go on evicting properly from blocks that have all moved. */
static void every_policy_follows_a_move(struct kunit *test)
{
	unsigned int index;
	u64 key;

	for (index = 0; index < RC_NR_POLICIES; index++) {
		struct rig *rig = large_rig(test, rc_policy_by_index(index));
		struct rc_cache *cache = &rig->io.cache;

		fill(rig);
		for (key = 0; key < LARGE; key += 10)
			rc_cache_drop(cache, BLOCK(key + 1), BLOCK(key + 10));
		KUNIT_EXPECT_EQ(test, cache->store.frames, LARGE / 10);
		KUNIT_EXPECT_LE(test, cache->store.pages, LARGE / 10 + 2);

		rig->reads = 0;
		for (key = 0; key < LARGE; key += 10)
			read_range(rig, key, 1);
		KUNIT_EXPECT_EQ(test, rig->reads, 0);
		KUNIT_EXPECT_EQ(test, rc_cache_shrink(cache, NUMA_NO_NODE, LARGE, RC_EVICT_ANY),
				LARGE / 10);
		KUNIT_EXPECT_EQ(test, cache->store.pages, 0);
	}
}

static void dirty_blocks_move_and_busy_ones_stay(struct kunit *test)
{
	struct rig *rig = large_rig(test, &rc_lru_ops);
	struct rc_cache *cache = &rig->io.cache;
	struct bio *busy;
	struct op *op;

	rc_writeback_set_limits(&rig->io.writeback, LARGE, LARGE);
	rc_writeback_set_expiry(&rig->io.writeback, 3600 * MSEC_PER_SEC);
	rc_io_set_mode(&rig->io, RC_WRITEBACK);
	read_range(rig, 0, 200);
	rig_write(rig, BLOCK(700), 1, 0xaa);
	read_range(rig, 200, 200);
	origin_hold(rig);
	op = op_start(rig, REQ_OP_READ, BLOCK(701), 1, 0);
	busy = origin_next(rig, REQ_OP_READ);
	origin_release(rig);

	rc_cache_shrink(cache, NUMA_NO_NODE, LARGE, RC_EVICT_ANY);
	KUNIT_EXPECT_EQ(test, cache->store.frames, 2);
	origin_finish(rig, busy);
	op_wait(rig, op);
	KUNIT_EXPECT_EQ(test, op_byte(op, 0), (u8)BLOCK(701));
	/* The fill must have ended in the block that is in the index. */
	rig->reads = 0;
	read_range(rig, 701, 1);
	KUNIT_EXPECT_EQ(test, rig->reads, 0);
	KUNIT_EXPECT_EQ(test, rc_writeback_flush(&rig->io.writeback), 0);
	KUNIT_EXPECT_EQ(test, origin_byte(rig, BLOCK(700)), 0xaa);
}

static void referenced_blocks_can_be_spared(struct kunit *test)
{
	struct rig *rig = large_rig(test, &rc_lru_ops);
	struct rc_cache *cache = &rig->io.cache;

	fill(rig);
	cache->aging.generation += RC_REF_BITS;
	read_range(rig, 0, 100);
	rc_cache_shrink(cache, NUMA_NO_NODE, LARGE, RC_EVICT_UNREFERENCED);
	KUNIT_EXPECT_EQ(test, rc_cache_count(cache), 100);
	KUNIT_EXPECT_EQ(test, cache->store.frames, 100);
}

static work_func_t grow_function;
static bool seemed_to_grow;

static void free_self_and_ask(struct work_struct *work)
{
	work->func = grow_function;
	kfree(work);
	seemed_to_grow = rc_store_is_growing(current);
}

/* Any work item may enter reclaim after that. */
static void work_that_has_freed_itself_is_not_read(struct kunit *test)
{
	struct workqueue_struct *queue = alloc_ordered_workqueue("rc-test", 0);
	struct work_struct *work = kzalloc(sizeof(*work), GFP_KERNEL);

	KUNIT_ASSERT_TRUE(test, queue && work);
	grow_function = ((struct rig *)test->priv)->io.cache.store.grow.func;
	seemed_to_grow = true;
	INIT_WORK(work, free_self_and_ask);
	queue_work(queue, work);
	destroy_workqueue(queue);
	KUNIT_EXPECT_FALSE(test, seemed_to_grow);
}

struct growing {
	struct work_struct work;
	struct work_struct *grow;
	struct task_struct *task;
	bool stop, afterwards;
};

static void grow_until_stopped(struct work_struct *work)
{
	struct growing *growing = container_of(work, struct growing, work);

	WRITE_ONCE(growing->task, current);
	while (!READ_ONCE(growing->stop)) {
		growing->grow->func(growing->grow);
		cond_resched();
	}
	growing->afterwards = rc_store_is_growing(current);
}

static void growing_worker_is_known(struct kunit *test)
{
	struct growing growing = { .grow = &((struct rig *)test->priv)->io.cache.store.grow };
	unsigned long deadline = jiffies + 10 * HZ;
	bool seen = false;

	INIT_WORK_ONSTACK(&growing.work, grow_until_stopped);
	queue_work(system_dfl_wq, &growing.work);
	while (!seen && time_before(jiffies, deadline)) {
		fsleep(100);
		seen = READ_ONCE(growing.task) && rc_store_is_growing(growing.task);
		KUNIT_EXPECT_FALSE(test, rc_store_is_growing(current));
	}
	WRITE_ONCE(growing.stop, true);
	flush_work(&growing.work);
	destroy_work_on_stack(&growing.work);
	KUNIT_EXPECT_TRUE(test, seen);
	KUNIT_EXPECT_FALSE(test, growing.afterwards);
}

static struct kunit_case store_cases[] = {
	KUNIT_CASE(frames_lead_to_their_own_pages),
	KUNIT_CASE_SLOW(every_policy_follows_a_move),
	KUNIT_CASE(dirty_blocks_move_and_busy_ones_stay),
	KUNIT_CASE(referenced_blocks_can_be_spared),
	KUNIT_CASE(work_that_has_freed_itself_is_not_read),
	KUNIT_CASE(growing_worker_is_known),
	{}
};

static struct kunit_suite store_suite = RIG_SUITE("ramcache-store", store_cases);

kunit_test_suite(store_suite);
