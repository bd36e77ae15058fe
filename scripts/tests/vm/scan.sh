# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug
# Under the default policy, a hot set that is not read during a scan outlasts it.

# The hot set is the first 8M. Read-ahead hides misses, so the origin's traffic is counted.
warm_up() {
	local steps=()

	null_origin 256 memory_backed=0
	create_cache 16M
	for _ in {1..40}; do
		steps+=(read 0 8M)
	done
	blkio "$DEV" "${steps[@]}"
}

scan_in_order() {
	local steps=() offset

	for ((offset = 64; offset < 224; offset++)); do
		steps+=(read "${offset}M" 1M)
	done
	blkio "$DEV" "${steps[@]}"
}

assert_hot_set_is_cached() {
	local passed

	# From four times the cache's size on, the scan passes it.
	get stats/read_bypassed
	passed=$VALUE
	assert_stat_is evictions "> 10000"
	assert_stat_is evictions "> 30000 - $passed"
	# Or what is read ahead beyond the hot set would count.
	put readahead_kb 0
	mark_origin
	blkio "$DEV" read 0 8M
	origin_count read_sectors
	assert_that "$VALUE / 8 <= 2048 / 10" "the blocks lost"
}

test_in_order() {
	warm_up
	scan_in_order
	assert_hot_set_is_cached
}

test_scattered() {
	warm_up
	busybox awk 'BEGIN { for (i = 0; i < 40960; i++) print 16384 + i * 7919 % 40960 }' >"$TMP/scan"
	blkio "$DEV" replay "$TMP/scan"
	assert_hot_set_is_cached
}

test_after_a_resize() {
	warm_up
	put cache_size 12M
	scan_in_order
	assert_hot_set_is_cached
}

# A set so small that the estimates may well miss it, and one of half the cache's size.
# All blocks are too far apart for a miss to be widened.
test_reads_pass_until_they_come_again() {
	local size steps=()

	null_origin 131072 memory_backed=0
	create_cache 16M
	for size in 64 2048; do
		busybox awk -v from=$((1000000 + size * 5000)) \
			'BEGIN { for (i = 0; i < 30000; i++) print from + i * 307 }' >"$TMP/scan"
		blkio "$DEV" replay "$TMP/scan"
		put reset_stats 1
		busybox awk -v n="$size" \
			'BEGIN { for (i = 0; i < n; i++) print 200000 + n + i * 37 % n * 300 }' >"$TMP/hot"
		blkio "$DEV" replay "$TMP/hot"
		assert_stat_is read_bypassed "> $size * 9 / 10"

		steps=(replay "$TMP/hot" replay "$TMP/hot")
		((size > 64)) || steps+=("${steps[@]}" "${steps[@]}")
		blkio "$DEV" "${steps[@]}"
		put reset_stats 1
		blkio "$DEV" replay "$TMP/hot"
		assert_stat_is read_hits "> $size * 9 / 10"
	done
}

test_only_auto_lets_reads_pass() {
	null_origin 256 memory_backed=0
	create_cache 16M policy lru
	scan_in_order
	assert_stats read_bypassed=0
}
