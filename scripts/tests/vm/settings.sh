# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug
# The table line, sysfs and messages are three ways to the same settings.

test_defaults() {
	null_origin 4
	dm create cache --table "0 $ORIGIN_SECTORS ramcache $ORIGIN 0 256K"
	find_cache cache
	assert_settings policy=auto active_policy=predictive mode=writethrough cache_size=262144 max_age_ms=0
}

test_helpers_keep_the_defaults() {
	local table

	null_origin 4
	dm create cache --table "0 $ORIGIN_SECTORS ramcache $ORIGIN 0 1M"
	table=$(dm table cache)
	reload_cache 1M
	assert_eq "$(dm table cache)" "$table" "the table that the tests use"
}

test_table_line() {
	null_origin 4
	create_cache 2M policy fifo mode writearound shards 2 aging_interval_ms 70 max_age_ms 9000 \
		readahead_kb 64
	assert_settings cache_size=2097152 policy=fifo mode=writearound shards=2 \
		aging_interval_ms=70 max_age_ms=9000 readahead_kb=64
}

test_size_suffixes() {
	local size

	null_origin 4
	create_cache 1048576
	assert_settings cache_size=1048576
	for size in 512k:524288 768K:786432 2m:2097152 3M:3145728; do
		reload_cache "${size%:*}"
		assert_settings "cache_size=${size#*:}"
	done
}

# usually: debug oldest newest
test_sysfs_with_and_without_newline() {
	local pair

	null_origin 4
	create_cache 1M
	for pair in policy=lru mode=writearound aging_interval_ms=0 max_age_ms=5 readahead_kb=0; do
		put "${pair%=*}" "${pair#*=}"
		assert_settings "$pair"
	done
	for pair in policy=fifo mode=passthrough aging_interval_ms=30 max_age_ms=0; do
		printf %s "${pair#*=}" >"$SYS/${pair%=*}"
		assert_settings "$pair"
	done
}

test_messages() {
	local pair

	null_origin 4
	create_cache 1M
	for pair in policy=lru mode=writearound aging_interval_ms=40 max_age_ms=5; do
		dm message cache 0 "${pair%=*}" "${pair#*=}"
		assert_settings "$pair"
	done
}

# usually: debug oldest newest
test_printed_table_loads_again() {
	local table

	null_origin 4
	OFFSET=24 create_cache 2M shards 2
	put policy fifo
	put max_age_ms 7000
	put aging_interval_ms 0
	dm message cache 0 mode writearound
	table=$(dm table cache)
	dm remove cache
	dm create cache --table "$table"
	find_cache cache
	assert_settings cache_size=2097152 shards=2 policy=fifo mode=writearound \
		max_age_ms=7000 aging_interval_ms=0
	assert_eq "$(dm table cache)" "$table" "the table"
	assert blkio "$ORIGIN" write 12K 4K 1 "$DEV" shift 12K check 0 4K 1
}

# Changing the origin behind the cache's back shows which blocks are read again.
test_drop() {
	exact_counts
	null_origin 4
	create_cache 1M
	blkio "$DEV" write 0 64K 1 "$ORIGIN" write 0 64K 2
	put drop "16 16"
	dm message cache 0 drop 64 8
	assert_stats cached_blocks=13
	assert blkio "$DEV" check 0 8K 1 check 8K 8K 2 check 16K 16K 1 check 32K 4K 2 \
		check 36K 28K 1
	put drop 1
	assert_stats cached_blocks=0
	assert blkio "$DEV" check 0 64K 2
	dm message cache 0 drop 1
	assert_stats cached_blocks=0
}

test_max_age() {
	exact_counts
	null_origin 4
	create_cache 1M max_age_ms 600000
	assert blkio "$DEV" check 0 8K 0 "$ORIGIN" write 0 8K 1 "$DEV" check 0 8K 0
	put max_age_ms 200
	nap 1.5
	assert blkio "$DEV" check 0 8K 1
	assert_stats read_hits=2 read_misses=4
	put max_age_ms 0
	nap 0.5
	assert blkio "$ORIGIN" write 0 8K 2 "$DEV" check 0 8K 1
}

test_aging_keeps_data() {
	exact_counts
	null_origin 4
	create_cache 256K shards 1 policy clock aging_interval_ms 10
	blkio "$DEV" write 0 256K 1 read 0 256K
	nap 0.5
	assert blkio "$DEV" check 0 256K 1
	assert_stats read_misses=0 cached_blocks=64
}
