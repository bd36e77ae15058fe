# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug
# Changing the size of the cache, and of the device.

test_shrink_keeps_the_hottest_and_grow_refills() {
	local policy

	exact_counts
	null_origin 8
	for policy in lru clock; do
		create_cache 4M policy $policy shards 4
		blkio "$DEV" write 0 4M 1 read 1M 256K read 1M 256K
		put cache_size 512K
		put reset_stats 1
		assert blkio "$DEV" check 1M 256K 1
		assert_stats cached_blocks=128 read_misses=0
		assert_stat_is memory_bytes "< 600 * 1024"

		dm message cache 0 cache_size 8M
		assert blkio "$DEV" check 0 4M 1 read 4M 4M
		assert_stats cached_blocks=2048
		dm remove cache
	done
}

next_size() {
	local size=$((256 << RANDOM % 6))

	put cache_size ${size}K
	assert_stat_is cached_blocks "<= $size / 4"
	echo $size >"$TMP/resized"
	nap 0.05
}

# usually: debug oldest newest
test_under_load() {
	slow_origin 16 1
	create_cache 1M mode writeback shards 3
	in_background next_size
	DEV=$DEV assert fio --minimal "$ROOT/scripts/tests/vm/verify.fio"
	stop_background
	assert test -s "$TMP/resized"
	assert blkio "$DEV" flush same "$ORIGIN" 0 9M
}

test_limits() {
	null_origin 4
	create_cache 1M min_size 512k
	assert_refused "Invalid argument" "min_size 2097152" put min_size 2M
	assert_refused "Invalid argument" "min_size 262144" put cache_size 256K
	assert_refused "Invalid argument" "9T RAM" put cache_size 9T
	assert_refused "Invalid argument" "dirty_ratio 101 100" put dirty_ratio 101
	assert_settings cache_size=1048576 min_size=524288
}

# usually: debug oldest newest
test_device_grows_by_reload() {
	null_origin 4
	LENGTH=2049 create_writeback 1M
	blkio "$ORIGIN" write 0 4M 1 "$DEV" write 1M 512 2
	reload_cache 1M mode writeback
	assert blkio "$DEV" check 1M 512 2 check 1049088 2M 1
}
