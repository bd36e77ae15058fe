# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug
# dirty_limit_ms, by the amount that is dirty. The benchmark has the times.

watch_most_dirty() {
	get stats/dirty_blocks
	echo "$VALUE" >>"$TMP/dirty"
	nap 0.02
}

# assert_most_dirty LEAST MOST COMMAND...
assert_most_dirty() {
	: >"$TMP/dirty"
	in_background watch_most_dirty
	"${@:3}"
	stop_background
	VALUE=$(busybox sort -n "$TMP/dirty" | busybox tail -n 1)
	assert_that "$VALUE >= $1 && $VALUE <= $2" "the most dirty blocks"
}

copy() {
	dd if=/dev/zero of="$DEV" bs=1M count="$1" oflag=direct status=none
}

# 128K in 12.5 ms is 2,560 blocks a second.
test_sequential_data_is_bounded() {
	null_origin 64 memory_backed=0 irqmode=2 completion_nsec=12500000 hw_queue_depth=1 \
		max_sectors=256
	create_cache 128M mode writeback
	assert_most_dirty 512 2560 copy 32
	put dirty_limit_ms 0
	copy 24
	assert_stat_is dirty_blocks "> 24 * 256 - 1"
}

scatter() {
	local steps=() i

	for ((i = 0; i < 700; i++)); do
		steps+=(write $((i * 16))K 4K 1)
	done
	blkio "$DEV" "${steps[@]}"
}

test_scattered_data_is_bounded() {
	null_origin 16 irqmode=2 completion_nsec=5000000 hw_queue_depth=1
	create_cache 128M mode writeback
	assert_most_dirty 50 200 scatter
	assert blkio "$DEV" flush same "$ORIGIN" 0 12M
}

test_bursts_and_rewrites_are_absorbed() {
	slow_origin 16 5
	create_cache 16M mode writeback
	mark_origin
	copy 2
	copy 2
	assert_origin writes=0
	put unsafe_ignore_flush 1
	copy 4
	assert_origin writes=0
}
