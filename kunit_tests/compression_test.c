// SPDX-License-Identifier: GPL-2.0
/* Compressed blocks: that they are kept, that they go when they should, and the split. */
#include <linux/delay.h>
#include <linux/prandom.h>

#include "../kmod/cache/compressed/tier.h"
#include "rig.h"

/* Of a block that compresses to about a half. */
#define HALF		(PAGE_SIZE / 2)
#define FIRST_FREE	512

static struct rc_shard *shard_of(struct rig *rig)
{
	return rig->io.cache.shards;
}

static void await_worker(struct rig *rig)
{
	if (shard_of(rig)->tier)
		flush_work(&shard_of(rig)->tier->compression->work);
}

/* Make the first @random bytes of each block of the origin so, and the rest zeroes. */
static void set_contents(struct rig *rig, u64 first, u64 count, unsigned int random)
{
	struct rnd_state state;

	prandom_seed_state(&state, first + random);
	for (; count--; first++) {
		memset(rig->data + first * PAGE_SIZE, 0, PAGE_SIZE);
		prandom_bytes_state(&state, rig->data + first * PAGE_SIZE, random);
	}
}

static void read_and_check(struct rig *rig, sector_t sector, unsigned int sectors)
{
	struct op *op = op_start(rig, REQ_OP_READ, sector, sectors, 0xee);

	KUNIT_EXPECT_FALSE(rig->test, op_wait(rig, op));
	KUNIT_EXPECT_FALSE(rig->test, memcmp(op->buffer, rig->data + (sector << SECTOR_SHIFT),
					     sectors << SECTOR_SHIFT));
	op_free(rig, op);
	await_worker(rig);
}

/* Returns how many of them came from the origin. */
static unsigned int read_blocks(struct rig *rig, u64 first, u64 count)
{
	unsigned int before = rig->reads;

	for (; count--; first++)
		read_and_check(rig, BLOCK(first), BLOCK(1));
	KUNIT_EXPECT_FALSE(rig->test, rc_cache_overfull(&rig->io.cache));
	return rig->reads - before;
}

static struct rc_contents contents(struct rig *rig)
{
	return rc_cache_contents(&rig->io.cache);
}

static struct rc_entry *entry_of(struct rig *rig, u64 key)
{
	struct rc_cursor cursor;
	struct rc_entry *entry;

	rc_cache_lock(&rig->io.cache, key, &cursor);
	entry = rc_tier_find(&cursor);
	rc_cache_unlock(&cursor);
	return entry;
}

static struct rig *compressing_rig(struct kunit *test, unsigned int random)
{
	struct rig *rig = test->priv;

	set_contents(rig, 0, RIG_BLOCKS, random);
	KUNIT_ASSERT_EQ(test, rc_cache_set_compression(&rig->io.cache, RC_LZ4), 0);
	return rig;
}

/* Blocks 1 to 95 are cached, and 1 to 31 at least are compressed. */
static struct rig *full_rig(struct kunit *test)
{
	struct rig *rig = compressing_rig(test, HALF);

	read_blocks(rig, 0, 96);
	KUNIT_ASSERT_EQ(test, contents(rig).blocks, 95);
	KUNIT_ASSERT_TRUE(test, entry_of(rig, 1) && entry_of(rig, 31));
	return rig;
}

static void every_length_comes_back(struct kunit *test)
{
	struct rig *rig = test->priv;
	enum rc_algorithm algorithm;
	u64 key;

	/* From same-filled to raw, so that entries end at all places in their frames. */
	for (key = 0; key < RIG_BLOCKS; key++)
		set_contents(rig, key, 1, key % 7 ? key * 997 % PAGE_SIZE : key % 2 * PAGE_SIZE);
	for (algorithm = RC_LZ4; algorithm < RC_NR_ALGORITHMS; algorithm++) {
		u64 hits = rig_counter(rig, RC_COMPRESSED_HITS);

		KUNIT_ASSERT_EQ(test, rc_cache_set_compression(&rig->io.cache, algorithm), 0);
		KUNIT_EXPECT_EQ(test, contents(rig).compressed_blocks, 0);
		for (key = 0; key < 400; key += 40)
			read_blocks(rig, key, 80);
		KUNIT_EXPECT_GT(test, rig_counter(rig, RC_COMPRESSED_HITS), hits + 100);
	}
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_DECOMPRESSION_ERRORS), 0);
}

static void request_over_all_kinds_of_block(struct kunit *test)
{
	struct rig *rig = full_rig(test);

	rc_cache_drop(&rig->io.cache, BLOCK(2), BLOCK(3));
	rig_read(rig, BLOCK(2));
	rc_cache_drop(&rig->io.cache, BLOCK(4), BLOCK(5));
	rc_counters_reset(&rig->io.cache.counters);
	read_and_check(rig, BLOCK(1) + 1, BLOCK(5));
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_HITS), 5);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_READ_MISSES), 1);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_COMPRESSED_HITS), 4);
}

static void same_filled_blocks_take_no_data(struct kunit *test)
{
	struct rig *rig = compressing_rig(test, 0);

	memset(rig->data, 0x5a, RIG_BLOCKS / 2 * PAGE_SIZE);
	read_blocks(rig, 0, RIG_BLOCKS);
	KUNIT_EXPECT_EQ(test, contents(rig).blocks, RIG_BLOCKS - 1);
	KUNIT_EXPECT_EQ(test, contents(rig).compressed_bytes, 0);
	KUNIT_EXPECT_EQ(test, read_blocks(rig, 1, RIG_BLOCKS - 1), 0);
}

static void random_data_is_noticed(struct kunit *test)
{
	struct rig *rig = compressing_rig(test, PAGE_SIZE);

	set_contents(rig, FIRST_FREE, RIG_BLOCKS - FIRST_FREE, 64);
	read_blocks(rig, 0, FIRST_FREE);
	KUNIT_EXPECT_EQ(test, contents(rig).compressed_blocks, 0);
	KUNIT_EXPECT_EQ(test, contents(rig).blocks, RIG_CAPACITY);
	KUNIT_EXPECT_GT(test, shard_of(rig)->tier->failures, 16);

	read_blocks(rig, FIRST_FREE, RIG_BLOCKS - FIRST_FREE);
	KUNIT_EXPECT_GT(test, contents(rig).blocks, 2 * RIG_CAPACITY);
}

static void writes_replace_compressed_blocks(struct kunit *test)
{
	struct rig *rig = full_rig(test);
	enum rc_mode mode;

	for (mode = 0; mode < RC_NR_MODES; mode++) {
		if (mode == RC_PASSTHROUGH)
			continue;
		KUNIT_ASSERT_EQ(test, rc_io_set_mode(&rig->io, mode), 0);
		KUNIT_ASSERT_NOT_NULL(test, entry_of(rig, 10 + mode));
		rig_write(rig, BLOCK(10 + mode) + 1, 1, 0xaa);
		KUNIT_EXPECT_NULL(test, entry_of(rig, 10 + mode));
		KUNIT_EXPECT_EQ(test, rig_read(rig, BLOCK(10 + mode) + 1), 0xaa);
		KUNIT_EXPECT_EQ(test, rc_writeback_drain(&rig->io.writeback), 0);
		read_blocks(rig, 10 + mode, 1);
	}

	KUNIT_ASSERT_NOT_NULL(test, entry_of(rig, 20));
	op_wait(rig, op_start(rig, REQ_OP_DISCARD, BLOCK(20) + 1, BLOCK(2), 0));
	KUNIT_EXPECT_EQ(test, read_blocks(rig, 19, 5), 3);
}

static void drop_frees_compressed_blocks(struct kunit *test)
{
	struct rig *rig = full_rig(test);

	/* So long a range is found by a walk of the tables. */
	rc_cache_drop(&rig->io.cache, BLOCK(8), U64_MAX >> 1);
	KUNIT_EXPECT_EQ(test, contents(rig).blocks, 7);
	rc_cache_drop(&rig->io.cache, 0, BLOCK(8));
	KUNIT_EXPECT_EQ(test, contents(rig).blocks + contents(rig).compressed_bytes, 0);
	KUNIT_EXPECT_EQ(test, rc_cache_count(&rig->io.cache), 0);
}

static void age_counts_from_the_fill(struct kunit *test)
{
	struct rig *rig = full_rig(test);

	msleep(1100);
	KUNIT_ASSERT_EQ(test, rc_cache_resize(&rig->io.cache, 2 * RIG_CAPACITY), 0);
	KUNIT_EXPECT_EQ(test, read_blocks(rig, 1, 1), 0);
	KUNIT_EXPECT_NULL(test, entry_of(rig, 1));
	WRITE_ONCE(rig->io.cache.max_age, HZ);
	KUNIT_EXPECT_EQ(test, read_blocks(rig, 1, 2), 2);
}

static void damaged_block_comes_from_the_origin(struct kunit *test)
{
	struct rig *rig = full_rig(test);
	u64 key, damaged = 0;

	/* The second time there is room, so that it is decompressed into a block. */
	for (key = 1; damaged < 2; key++) {
		struct rc_entry *entry = entry_of(rig, key);

		if (offset_in_page(entry) > PAGE_SIZE - 256)
			continue;
		memset(entry->data, 0xff, 64);
		KUNIT_EXPECT_EQ(test, read_blocks(rig, key, 1), 1);
		KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_DECOMPRESSION_ERRORS), ++damaged);
		KUNIT_ASSERT_EQ(test, rc_cache_resize(&rig->io.cache, 2 * RIG_CAPACITY), 0);
	}
}

static void frames_move_and_are_reclaimed(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct rc_cache *cache = &rig->io.cache;
	struct rc_listed_block *listed;
	unsigned int count, i;
	u64 position = 0;

	KUNIT_ASSERT_EQ(test, rc_cache_resize(cache, 4 * RIG_CAPACITY), 0);
	compressing_rig(test, HALF / 2);
	read_blocks(rig, 0, RIG_BLOCKS);
	KUNIT_EXPECT_GE(test, rc_cache_shrink(cache, NUMA_NO_NODE, 100, RC_EVICT_ANY), 100);
	KUNIT_EXPECT_GT(test, rig_counter(rig, RC_RECLAIMED_BLOCKS), 200);

	listed = kunit_kcalloc(test, RIG_BLOCKS, sizeof(*listed), GFP_KERNEL);
	count = rc_cache_list(cache, &position, listed, RIG_BLOCKS);
	KUNIT_EXPECT_EQ(test, count, contents(rig).blocks);
	KUNIT_EXPECT_GT(test, contents(rig).compressed_blocks, 200);
	for (i = 0; i < count; i++)
		KUNIT_EXPECT_EQ(test, read_blocks(rig, listed[i].key, 1), 0);

	KUNIT_EXPECT_EQ(test, rc_io_resize(&rig->io, RIG_CAPACITY), 0);
	KUNIT_EXPECT_LE(test, rc_cache_count(cache), RIG_CAPACITY);
}

static void reclaim_goes_by_age(struct kunit *test)
{
	struct rig *rig = full_rig(test);
	struct rc_cache *cache = &rig->io.cache;
	unsigned int pass;

	KUNIT_EXPECT_EQ(test, rc_cache_reclaim(cache, 4, RC_EVICT_UNREFERENCED), 0);
	for (pass = 0; pass < 3; pass++)
		read_blocks(rig, 1, 95);
	KUNIT_EXPECT_EQ(test, rc_cache_reclaim(cache, 4, RC_EVICT_UNREFERENCED), 0);
	KUNIT_EXPECT_GT(test, contents(rig).compressed_blocks, 30);

	cache->aging.generation += RC_REF_BITS;
	rc_cache_reclaim(cache, RIG_CAPACITY, RC_EVICT_UNREFERENCED);
	KUNIT_EXPECT_EQ(test, contents(rig).compressed_blocks, 0);
}

static void set_that_fits_stays_plain(struct kunit *test)
{
	struct rig *rig = compressing_rig(test, HALF);

	read_blocks(rig, 0, RIG_CAPACITY);
	KUNIT_EXPECT_EQ(test, read_blocks(rig, 0, RIG_CAPACITY), 0);
	KUNIT_EXPECT_EQ(test, contents(rig).compressed_blocks, 0);
}

static void set_that_fits_becomes_plain(struct kunit *test)
{
	struct rig *rig = compressing_rig(test, HALF);
	unsigned int pass;
	u64 hits;

	read_blocks(rig, 0, FIRST_FREE);
	for (pass = 0; pass < 20; pass++) {
		hits = rig_counter(rig, RC_COMPRESSED_HITS);
		KUNIT_EXPECT_EQ(test, read_blocks(rig, FIRST_FREE, 48), pass ? 0 : 48);
	}
	KUNIT_EXPECT_GT(test, hits, 0);
	KUNIT_EXPECT_EQ(test, rig_counter(rig, RC_COMPRESSED_HITS), hits);
}

static void loop_that_needs_compression_keeps_it(struct kunit *test)
{
	struct rig *rig = full_rig(test);
	unsigned int pass;

	for (pass = 0; pass < 8; pass++)
		KUNIT_EXPECT_EQ(test, read_blocks(rig, 1, 95), 0);
}

static void loop_that_does_not_fit_keeps_a_part(struct kunit *test)
{
	struct rig *rig = compressing_rig(test, HALF);
	unsigned int pass;

	for (pass = 0; pass < 8; pass++)
		read_blocks(rig, 0, 160);
	KUNIT_EXPECT_LT(test, read_blocks(rig, 0, 160), 160 - RIG_CAPACITY);
}

static void blocks_used_twice_do_not_fill_the_tier(struct kunit *test)
{
	struct rig *rig = compressing_rig(test, HALF);
	u64 key;

	for (key = 0; key < 800; key += 40)
		read_blocks(rig, key, 80);
	KUNIT_EXPECT_LE(test, read_blocks(rig, key, 40), 4);
}

static void scan_spares_what_was_used_again(struct kunit *test)
{
	struct rig *rig = compressing_rig(test, HALF);
	unsigned int pass;

	for (pass = 0; pass < 3; pass++)
		read_blocks(rig, 0, 56);
	read_blocks(rig, FIRST_FREE, RIG_BLOCKS - FIRST_FREE);
	KUNIT_EXPECT_LE(test, read_blocks(rig, 0, 56), 2);
}

static void new_set_replaces_an_old_one(struct kunit *test)
{
	struct rig *rig = full_rig(test);
	unsigned int pass;

	for (pass = 0; pass < 3; pass++)
		read_blocks(rig, 0, 96);
	for (pass = 0; pass < 6; pass++)
		read_blocks(rig, FIRST_FREE, 90);
	KUNIT_EXPECT_LE(test, read_blocks(rig, FIRST_FREE, 90), 4);
}

static void sample_tells_the_ratio(struct kunit *test)
{
	struct rc_compression_sample sample;
	struct rig *rig = test->priv;

	set_contents(rig, 0, 32, HALF);
	read_blocks(rig, 0, 32);
	KUNIT_ASSERT_EQ(test, rc_cache_sample_compression(&rig->io.cache, RC_ZSTD, &sample), 0);
	KUNIT_EXPECT_EQ(test, sample.plain_bytes, 32 * PAGE_SIZE);
	KUNIT_EXPECT_GT(test, sample.stored_bytes, 32 * HALF);
	KUNIT_EXPECT_LT(test, sample.stored_bytes, 32 * (HALF + 128));
}

/* The walk looks beyond a busy block while it holds that block's shard. */
static void read_across_a_fill_and_compressed_blocks(struct kunit *test)
{
	struct rig *rig = full_rig(test);
	struct bio *fill;

	origin_hold(rig);
	op_start(rig, REQ_OP_READ, BLOCK(FIRST_FREE + 1), 1, 0);
	fill = origin_next(rig, REQ_OP_READ);
	origin_release(rig);
	read_and_check(rig, BLOCK(FIRST_FREE), BLOCK(3));
	origin_finish(rig, fill);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(read_across_a_fill_and_compressed_blocks),
	KUNIT_CASE(every_length_comes_back),
	KUNIT_CASE(request_over_all_kinds_of_block),
	KUNIT_CASE(same_filled_blocks_take_no_data),
	KUNIT_CASE(random_data_is_noticed),
	KUNIT_CASE(writes_replace_compressed_blocks),
	KUNIT_CASE(drop_frees_compressed_blocks),
	KUNIT_CASE(age_counts_from_the_fill),
	KUNIT_CASE(damaged_block_comes_from_the_origin),
	KUNIT_CASE(frames_move_and_are_reclaimed),
	KUNIT_CASE(reclaim_goes_by_age),
	KUNIT_CASE(set_that_fits_stays_plain),
	KUNIT_CASE(set_that_fits_becomes_plain),
	KUNIT_CASE(loop_that_needs_compression_keeps_it),
	KUNIT_CASE(loop_that_does_not_fit_keeps_a_part),
	KUNIT_CASE(blocks_used_twice_do_not_fill_the_tier),
	KUNIT_CASE(scan_spares_what_was_used_again),
	KUNIT_CASE(new_set_replaces_an_old_one),
	KUNIT_CASE(sample_tells_the_ratio),
	{}
};

static struct kunit_suite suite = RIG_SUITE("ramcache-compression", cases);

kunit_test_suite(suite);
