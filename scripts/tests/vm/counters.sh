# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug

# sum_of read|write: sets VALUE to the blocks accounted for.
sum_of() {
	local kind sum=0

	for kind in hits misses bypassed; do
		get "stats/$1_$kind"
		sum=$((sum + VALUE))
	done
	VALUE=$sum
}

# usually: debug oldest newest
test_add_up_and_agree_with_origin() {
	local mode modes i steps=() read=0 written=0 blocks hits sent

	exact_counts
	RANDOM=1
	for ((i = 0; i < 100; i++)); do
		blocks=$((1 + RANDOM % 8))
		if ((RANDOM % 3)); then
			steps+=(read "$((RANDOM % 128 * 4))K" "$((blocks * 4))K")
			read=$((read + blocks))
		else
			steps+=(write "$((RANDOM % 128 * 4))K" "$((blocks * 4))K" 1)
			written=$((written + blocks))
		fi
	done

	null_origin 4
	# With no limit, a write is either absorbed or finds no room and is bypassed.
	create_cache 256K dirty_ratio 100
	choices mode
	modes=("${CHOICES[@]}")
	for mode in "${modes[@]}"; do
		put mode "$mode"
		put reset_stats 1
		mark_origin
		blkio "$DEV" "${steps[@]}" flush
		sum_of read
		assert_eq "$VALUE" $read "blocks read in $mode"
		sum_of write
		assert_eq "$VALUE" $written "blocks written in $mode"
		get stats/read_hits
		hits=$VALUE
		sent=$written
		if [[ $mode == writeback ]]; then
			get stats/written_back
			sent=$VALUE
			get stats/write_bypassed
			sent=$((sent + VALUE))
		fi
		assert_origin write_sectors=$((8 * sent))
		# Hits between two misses of a request may be read again.
		origin_count read_sectors
		assert_that "$VALUE >= 8 * ($read - $hits) && $VALUE <= 8 * ($read - $hits * 3 / 4)" \
			"sectors read in $mode"
	done
}

test_values_and_reset() {
	local name

	exact_counts
	null_origin 4
	create_cache 256K shards 1 policy fifo
	assert_stats hit_ratio=0.00 cached_blocks=0
	blkio "$DEV" read 0 128K read 128K 128K read 256K 128K read 256K 128K write 256K 4K 1
	assert_stats read_misses=96 read_hits=32 hit_ratio=25.00 evictions=32 cached_blocks=64 \
		write_hits=1
	get stats/memory_bytes
	assert_that "$VALUE > 64 * 4096" "memory_bytes"

	put reset_stats 1
	for name in {read,write}_{hits,misses,bypassed} evictions origin_errors; do
		assert_stats "$name=0"
	done
	assert_stats hit_ratio=0.00 cached_blocks=64
	blkio "$DEV" read 256K 4K
	assert_stats read_hits=1
	dm message cache 0 reset_stats
	assert_stats read_hits=0
}

test_pages_are_taken_as_the_cache_fills() {
	local empty

	exact_counts
	null_origin 64
	create_cache 64M
	get stats/memory_bytes
	empty=$VALUE
	assert_that "$empty < 4 << 20" "memory_bytes of an empty cache"
	blkio "$DEV" read 0 4M
	get stats/memory_bytes
	assert_that "$VALUE - $empty >= 4 << 20 && $VALUE - $empty < 5 << 20" "memory for 4M"
}

test_status_agrees_with_sysfs() {
	local status words i

	null_origin 4
	create_cache 1M policy lru
	blkio "$DEV" read 0 12K read 0 4K write 0 8K 1
	status=$(dm status cache)
	assert_contains "$status " "ramcache policy lru mode writethrough " "the status"
	assert_contains "$status " " read_hits 1 " "the status"
	assert_contains "$status " " read_misses 3 " "the status"
	read -ra words <<<"${status#* mode writethrough}"
	for ((i = 0; i < ${#words[@]}; i += 2)); do
		assert_stats "${words[i]}=${words[i + 1]}"
	done
}

# With so few misses, a hit ratio rounded to two decimals would be well out.
test_latencies() {
	local steps=() hit

	exact_counts
	slow_origin 4 20
	create_cache 1M
	for _ in {1..200}; do
		steps+=(read 0 64K)
	done
	blkio "$DEV" read 0 4K read 4K 60K "${steps[@]}"
	get stats/hit_latency_ns
	hit=$VALUE
	assert_that "$hit > 0" "the time of a hit"
	get stats/miss_latency_ns
	assert_that "$VALUE >= 20000000" "the time of a miss, with the origin's delay in it"
	assert_stats read_hits=3200 read_misses=16 \
		mean_latency_ns=$((hit * 3200 / 3216 + VALUE * 16 / 3216))
}
