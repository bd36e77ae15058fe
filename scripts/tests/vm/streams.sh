# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Read-ahead, the sequential cutoff, and callers that must not wait.

# replay_blocks AWK_STATEMENT: read the blocks whose numbers it prints.
replay_blocks() {
	busybox awk "BEGIN { $1 }" >"$TMP/blocks"
	blkio "$DEV" replay "$TMP/blocks"
}

# usually: debug
test_interleaved_streams_are_read_ahead() {
	null_origin 16 irqmode=2 completion_nsec=1000000 max_sectors=2048
	blkio "$ORIGIN" write 0 16M 1
	create_cache 16M readahead_kb 256
	mark_origin
	replay_blocks 'for (i = 0; i < 512; i++) for (s = 0; s < 4; s++) print s * 1024 + i'
	assert_stats read_misses=12 readahead_hits=2036
	origin_count reads
	assert_that "$VALUE < 100" "requests to the origin"
	assert blkio "$DEV" check 0 16M 1
}

test_read_ahead_stops_at_the_end() {
	null_origin 4
	blkio "$ORIGIN" write 0 4M 1
	LENGTH=803 create_cache 4M
	mark_origin
	replay_blocks 'for (i = 0; i < 100; i++) print i'
	assert blkio "$DEV" check 400K 1536 1
	assert_origin read_sectors=803
}

test_removal_waits_for_read_ahead() {
	slow_origin 4 300
	create_cache 4M
	blkio "$DEV" read 0 4K read 4K 4K read 8K 4K read 12K 4K read 16K 4K
	dm remove cache
	read -ra VALUE <"/sys/block/${ORIGIN##*/}/inflight"
	assert_eq "${VALUE[0]}" 0 "reads in flight"
}

# usually: debug
test_cutoff_displaces_nothing_and_sees_dirty_data() {
	local steps=() at

	null_origin 16
	blkio "$ORIGIN" write 0 16M 1
	create_writeback 1M policy lru sequential_cutoff 128K
	blkio "$DEV" read 12M 64K write 2M 64K 2
	for ((at = 0; at < 4096; at += 64)); do
		steps+=(check "${at}K" 64K $((at == 2048 ? 2 : 1)) write "$((at + 4096))K" 64K 3)
	done
	assert blkio "$DEV" "${steps[@]}"
	assert_stats evictions=0 read_bypassed=976 write_bypassed=992
	put reset_stats 1
	assert blkio "$DEV" check 12M 64K 1
	assert_stats read_misses=0 read_bypassed=0
	assert blkio "$DEV" flush "$ORIGIN" check 4M 4M 3
}

# Now and then one of them is read again, which must speak for the rest.
# usually: debug
test_scan_spares_blocks_that_were_read_once() {
	local steps=() i

	null_origin 32 memory_backed=0
	create_cache 2M
	replay_blocks 'for (i = 0; i < 300; i++) print i * 7'
	for ((i = 0; i < 80; i++)); do
		steps+=(read "$((12 * 1024 + i * 256))K" 256K read "$((i * 7 * 4))K" 4K)
	done
	blkio "$DEV" "${steps[@]}"
	put reset_stats 1
	replay_blocks 'for (i = 80; i < 300; i++) print i * 7'
	assert_stat_is read_hits "> 150"
}

test_nowait_callers_are_served_at_once() {
	null_origin 4
	blkio "$ORIGIN" write 0 1M 1
	create_cache 2M mode writeback
	assert blkio "$DEV" nowait check 0 64K 1 check 0 64K 1 write 0 8K 2 check 0 8K 2
	assert_stats read_misses=16 read_hits=18 dirty_blocks=2
}

# The origin refuses a REQ_NOWAIT bio that it would have to split or has no tag for.
test_io_uring_is_never_turned_away() {
	null_origin 4 irqmode=2 completion_nsec=1000000 max_sectors=64 hw_queue_depth=2
	create_cache 1M
	assert fio --name=uring --filename="$DEV" --direct=1 --ioengine=io_uring --iodepth=8 \
		--rw=randwrite --bsrange=4k-256k --verify=crc32c --verify_state_save=0 --minimal
	assert_stats origin_errors=0
}

# Each of 256 streams reads 32 blocks, with a random miss after each.
replay_many_streams() {
	replay_blocks 'for (i = 0; i < 32; i++) for (s = 0; s < 256; s++)
		print s * 512 + i "\n" 131072 + int(rand() * 900000)'
}

# usually: debug
test_hundreds_of_streams() {
	null_origin 4096 memory_backed=0
	create_cache 128M
	replay_many_streams
	assert_stat_is readahead_hits "> 256 * 22"
	dm remove cache

	exact_counts
	create_cache 128M sequential_cutoff 32K
	replay_many_streams
	assert_stat_is read_bypassed "> 256 * 22"
}
