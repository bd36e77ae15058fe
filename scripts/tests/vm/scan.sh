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
	assert_stat_is evictions "> 30000"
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
