# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# vm: --icount
# usually: debug
# Prefetching by history. The clock counts instructions, so the host's load changes nothing.

GAP=255

# Files of 12 scattered blocks, read in random order: only history tells what comes next.
# Each is followed by a read that nothing predicts. With a gap of 1, widening helps as well.
# make_trace FILES [GAP]
make_trace() {
	busybox awk -v files="$1" -v gap="${2:-$GAP}" 'BEGIN {
		for (i = 0; i < files; i++) {
			seed = (seed * 75 + 74) % 65537
			for (k = 0; k < 12; k++)
				print (seed % 100 * 12 + k) * 2731 % 8191 * gap
			print (1200 + i) * 2731 % 8191 * gap
		}
	}' >"$TMP/trace"
}

# replay [KEY VALUE...]: on a new cache of 512 blocks.
replay() {
	create_cache 2M policy s3fifo shards 1 aging_interval_ms 0 "$@"
	mark_origin
	blkio "$DEV" replay "$TMP/trace"
	nap 0.1
}

# assert_near EXPECTED WHAT: VALUE is within 3% of it.
assert_near() {
	assert_that "$VALUE * 100 >= $1 * 97 && $VALUE * 100 <= $1 * 103" "$2"
}

# usually: debug 6.12
test_agrees_with_simulator() {
	local prefetch reads waited requests bytes waits=()

	make_trace 600
	null_origin 8192 memory_backed=0 irqmode=2 completion_nsec=1000000 hw_queue_depth=128
	for prefetch in 0 1; do
		"$ROOT/build/ramcache-sim" --requests --prefetch $prefetch --policy s3fifo --size 2M \
			--shards 1 --aging-interval 0 --csv "$TMP/trace" >"$TMP/simulated"
		IFS=, read -r _ _ reads waited requests bytes < <(sed 1d "$TMP/simulated")
		replay prefetch $prefetch
		assert_stats read_requests="$reads"
		get stats/read_requests_waited
		# Whether a reader catches up with a block depends on the CPU's speed.
		[[ $KERNEL == debug && $prefetch == 1 ]] || assert_near "$waited" "reads that waited"
		waits+=("$VALUE")
		origin_count reads
		assert_near "$requests" "requests to the origin"
		origin_count read_sectors
		assert_near $((bytes / 512)) "sectors from the origin"
		((prefetch)) || dm remove cache
	done
	assert_that "${waits[1]} * 100 < ${waits[0]} * 70" "reads that waited, with prefetching"
	assert_stat_is prefetch_hits "> 1000"
	assert_stat_is prefetch_blocks ">= $VALUE"
}

test_widens_misses_on_a_serial_origin() {
	local misses

	make_trace 400 1
	null_origin 32 irqmode=2 completion_nsec=5000000 hw_queue_depth=1
	blkio "$ORIGIN" write 0 16M 1 write 16M 16M 1
	replay
	assert_stat_is prefetch_hits "> 1000"
	assert_stat_is origin_request_ns "> 4500000"
	assert_stat_is origin_block_ns "< 500000"
	assert_stat_is origin_queueing_depth "> 0"
	get stats/read_misses
	misses=$VALUE
	origin_count reads
	assert_that "$VALUE < $misses + 100" "requests to the origin"
	assert blkio "$DEV" check 0 16M 1
}

test_holds_back_on_a_serial_origin() {
	make_trace 200
	null_origin 8192 memory_backed=0 irqmode=2 completion_nsec=1000000 hw_queue_depth=1
	replay
	assert_stat_is read_misses "> 1000"
	assert_stat_is prefetch_blocks "< 100"
}

test_errors_reach_no_caller() {
	local block k steps=()

	make_trace 400
	null_origin 8192 irqmode=2 completion_nsec=1000000
	replay
	# The last blocks of a file, which is then read only half way.
	for k in {0..11}; do
		block=$((k * 2731 % 8191 * GAP))
		((k < 6)) || bad_sectors "+$((block * 8))-$((block * 8 + 7))"
		((k >= 6)) || steps+=(read $((block * 4))K 4K)
	done
	put drop 1
	assert blkio "$DEV" "${steps[@]}"
	nap 0.5
	assert_stat_is origin_errors "> 0"
	assert_fails blkio "$DEV" read $((block * 4))K 4K
}

# history_bytes [SETTING ON]: sets VALUE to what turning that off frees, and turns it on again.
history_bytes() {
	local with

	get stats/memory_bytes
	with=$VALUE
	put "${1:-prefetch}" 0
	get stats/memory_bytes
	VALUE=$((with - VALUE))
	put "${1:-prefetch}" "${2:-1}"
}

test_history_is_bounded_and_gives_way() {
	busybox awk 'BEGIN { for (i = 0; i < 6000; i++) print i * 2731 % 65521 }' >"$TMP/trace"
	null_origin 256 memory_backed=0
	create_cache 2M min_size 1M
	history_bytes readahead_kb 512
	assert_that "$VALUE > 0 && $VALUE < 17000" "an empty history"

	blkio "$DEV" replay "$TMP/trace"
	history_bytes
	assert_that "$VALUE > (2 << 20) * 3 / 100 && $VALUE <= (2 << 20) / 25" "a full history"

	blkio "$DEV" replay "$TMP/trace"
	echo 2 >/proc/sys/vm/drop_caches
	history_bytes
	assert_that "$VALUE < 17000" "the history after memory pressure"

	put cache_size 1M
	blkio "$DEV" replay "$TMP/trace"
	history_bytes
	assert_that "$VALUE > (1 << 20) * 3 / 100 && $VALUE <= (1 << 20) / 25" "after a resize"
}
