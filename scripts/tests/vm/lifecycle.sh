# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Suspend, resume, reload and remove.

# Files come and go under this reader; only the kernel's health matters to it.
poke_sysfs() {
	local file line

	for file in /sys/block/dm-*/ramcache/{policy,mode,cache_size,stats/*}; do
		read -r line <"$file" || continue
		echo "$line" >"$TMP/seen"
	done 2>/dev/null
	for file in /sys/block/dm-*/ramcache/drop; do
		echo "4096 8" >"$file" || :
	done 2>/dev/null
	nap 0.01
}

test_while_sysfs_is_read() {
	local round

	null_origin 4
	in_background poke_sysfs
	for round in 1 2 3; do
		create_cache 1M
		blkio "$DEV" write 0 64K $round
		dm suspend cache
		assert_settings cache_size=1048576
		dm resume cache
		assert blkio "$DEV" check 0 64K $round
		reload_cache 2M
		assert_settings cache_size=2097152
		assert blkio "$DEV" check 0 64K $round
		dm remove cache
		assert test ! -e "$SYS"
	done
	stop_background
	assert test -s "$TMP/seen"
}

test_reload_starts_cold_with_new_settings() {
	null_origin 4
	create_cache 1M policy fifo
	blkio "$DEV" write 0 64K 1

	# The new table waits beside the live one, which still takes writes.
	cache_table 2M policy lru
	dm reload cache --table "$TABLE"
	assert_settings policy=fifo cache_size=1048576 stats/cached_blocks=16
	blkio "$DEV" write 0 64K 2
	dm resume cache
	assert_settings policy=lru cache_size=2097152 stats/cached_blocks=0
	assert blkio "$DEV" check 0 64K 2
}

test_abandoned_reload_leaves_the_live_table() {
	null_origin 4
	create_cache 1M policy fifo
	cache_table 2M policy lru
	dm reload cache --table "$TABLE"
	dm clear cache
	assert_settings policy=fifo
	assert_refused "resource busy" "${ORIGIN##*/} overlap" dm create second --table "$TABLE"
}

write_and_check() {
	seed=$((${seed:-0} + 1))
	assert blkio "$DEV" write 512 384K $seed check 512 384K $seed crowd 8K 8K $seed
	echo $seed >"$TMP/rounds"
}

test_suspend_and_reload_under_load() {
	local policy

	slow_origin 4 20
	create_cache 256K
	in_background write_and_check
	for policy in lru fifo clock; do
		dm suspend cache
		dm resume cache
		dm suspend --noflush --nolockfs cache
		reload_cache 256K policy $policy
	done
	stop_background
	assert blkio "$ORIGIN" check 512 384K "$(<"$TMP/rounds")"
}

test_remove_with_a_dead_origin() {
	null_origin 4
	create_cache 1M
	blkio "$DEV" write 0 64K 1
	bad_sectors +0-8191
	assert_fails blkio "$DEV" read 1M 4K
	assert dm remove cache
}

test_module_unloads_only_when_unused() {
	null_origin 4
	create_cache 1M aging_interval_ms 10
	blkio "$DEV" write 0 2M 1 read 1M 1M
	assert_fails rmmod dm_ramcache
	assert_contains "$OUTPUT" "in use" "the error"
	dm remove cache
	assert rmmod dm_ramcache
	insmod "$MODULE_DIR/dm-ramcache.ko"
}

# All caches share a slab, so the second gets blocks that the first's policy held.
# usually: debug
test_read_ahead_into_blocks_of_a_removed_cache() {
	local block reads=()

	exact_counts
	null_origin 4
	create_cache 1M policy fifo
	for ((block = 0; block < 64; block++)); do
		reads+=(read $((block * 4))K 4K)
	done
	blkio "$DEV" read 0 1M
	reload_cache 1M policy fifo readahead_kb 32
	blkio "$DEV" "${reads[@]}" write 1M 2M 1
	assert_stat_is readahead_hits "> 32"
	put reset_stats 1
	blkio "$DEV" read 0 256K
	assert_stats read_hits=0
}
