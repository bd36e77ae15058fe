# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The setting compress, on real files. kunit_tests/compression_test.c has the exact cases.

# text_origin: 3M of this project's sources, over and over.
text_origin() {
	busybox cat "$ROOT"/kmod/{,cache/,io/}*.[ch] >"$TMP/sources"
	busybox cat "$TMP"/sources{,}{,}{,}{,}{,} >"$TMP/text"
	slow_origin 4 1
	dd if="$TMP/text" of="$ORIGIN" bs=1M count=3 oflag=direct status=none
}

test_holds_more_than_its_size() {
	local algorithm

	exact_counts
	text_origin
	create_cache 2M shards 2
	assert_settings compress=none
	for algorithm in lz4 zstd; do
		put compress $algorithm
		assert_stats compressed_blocks=0 compressed_bytes=0
		read_until_cached 0 2560K
		assert_stat_is cached_blocks ">= 640"
		assert_stat_is compressed_blocks ">= 128"
		assert_stat_is compressed_hits "> 0"
		assert_stat_is memory_bytes "< 2400 * 1024"
		assert blkio "$DEV" same "$ORIGIN" 0 2560K
	done
	assert_contains "$(dm table cache)" "compress zstd" "the table"

	put compress none
	assert_stats compressed_blocks=0 compressed_bytes=0 decompression_errors=0
	assert_stat_is cached_blocks "<= 512"
}

test_survives_a_reload_and_a_resize() {
	exact_counts
	text_origin
	create_cache 2M compress lz4
	read_until_cached 0 2560K
	reload_cache 2112K keep_cache 1 compress lz4 policy lru
	assert_stat_is compressed_blocks "> 0"
	mark_origin
	blkio "$DEV" read 0 2560K
	assert_origin reads=0

	put cache_size 1M
	assert_stat_is memory_bytes "< 1400 * 1024"
	assert blkio "$DEV" same "$ORIGIN" 0 3M
}

test_gives_way_to_reclaim() {
	slow_origin 8 1
	create_cache 1M compress lz4
	read_until_cached 0 4M
	assert_stat_is compressed_blocks ">= 768"
	assert_stats compressed_bytes=0
	until_reclaimed
	assert_stats compressed_blocks=0
}

until_reclaimed() {
	local tries

	for ((tries = 0; tries < 20; tries++)); do
		echo 2 >/proc/sys/vm/drop_caches
		get stats/cached_blocks
		((VALUE)) || return 0
	done
	fail "$VALUE blocks are left"
}

# usually: 6.12
test_saved_list_and_advice() {
	text_origin
	create_cache 2M
	blkio "$DEV" read 0 3M
	read -r plain stored < <(dm message cache 0 sample_compression lz4)
	assert_eq "$plain" $((2 << 20)) "the size of the sample"
	assert_that "$stored > $plain / 4 && $stored < $plain * 3 / 4" "its compressed size"
	assert_refused "Invalid argument" "sample_compression none lz4 zstd" \
		dm message cache 0 sample_compression none
	# A first estimate takes 8,192 reads.
	for _ in {1..16}; do
		blkio "$DEV" read 0 3M
	done
	assert_contains "$(ctl advise cache)" "Compressing with zstd, to hold about" "the advice"

	put compress zstd
	put drop 1
	read_until_cached 0 3M
	ctl save cache "$TMP/list"
	put drop 1
	ctl warm cache --from "$TMP/list"
	assert_stat_is cached_blocks "> 700"
	assert_contains "$(ctl status cache)" "of which compressed" "the status"
}

# load_modules_with PROGRAM: the stock kernels have zstd as a module, which is now to be loaded.
load_modules_with() {
	[[ $KERNEL != debug ]] || skip "zstd is built in"
	[[ ! -e /sys/module/zstd ]] || assert busybox rmmod zstd
	read -r LOADER </proc/sys/kernel/modprobe
	trap 'echo "$LOADER" >/proc/sys/kernel/modprobe' EXIT
	echo "$1" >/proc/sys/kernel/modprobe
}

# As when it reads a device whose suspend waits for the message.
# usually: oldest
test_stalled_modprobe_is_given_up() {
	null_origin 4
	create_cache 1M
	# It ends with this test. The kernel starts it outside the guest's root.
	mkfifo "$TMP/pipe"
	exec 7<>"$TMP/pipe"
	printf '#!/bin/sh\nread line <%q\n' "/guest$TMP/pipe" >"$TMP/stall"
	chmod +x "$TMP/stall"
	load_modules_with "/guest$TMP/stall"
	assert_refused "timed out" "compress zstd time" dm message cache 0 compress zstd
	assert_settings compress=none
}

# usually: oldest newest
test_missing_compressor_is_refused_by_name() {
	load_modules_with /missing
	null_origin 4
	cache_table 1M compress zstd
	assert_refused "No such file" "compress zstd kernel" dm create cache --table "$TABLE"
	create_cache 1M
	assert_refused "No such file" "compress zstd kernel" put compress zstd
	assert_settings compress=none
}
