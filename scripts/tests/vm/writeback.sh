# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# When dirty data is written, and that it always is.

# dirty_then SEED COMMAND...: COMMAND puts 64K of dirty data on the origin.
dirty_then() {
	blkio "$DEV" write 512 64K "$1"
	assert_stats dirty_blocks=17
	"${@:2}"
	assert blkio "$ORIGIN" check 512 64K "$1"
}

test_flush_and_fua() {
	loop_origin 4M
	create_writeback 1M
	mark_origin
	assert blkio "$DEV" write 512 1K 1 check 512 1K 1
	assert_origin reads=0 writes=0
	blkio "$DEV" flush
	assert_origin write_sectors=2 flushes=1
	assert_stats dirty_blocks=0 written_back=1
	assert blkio "$DEV" fua 8K 4K 2 "$ORIGIN" check 8K 4K 2 check 512 1K 1
}

test_every_way_out_drains() {
	local mode seed=10

	# It has no write cache, so that only the target's own claim brings it flushes.
	null_origin 4
	create_writeback 1M
	dirty_then 1 blkio "$DEV" flush
	dirty_then 2 put flush 1
	dirty_then 3 dm message cache 0 flush
	dirty_then 4 dm suspend --noflush --nolockfs cache
	dm resume cache
	for mode in writethrough writearound passthrough; do
		dirty_then $((seed++)) put mode $mode
		put mode writeback
	done
	dirty_then 5 reload_cache 1M mode writeback
	dirty_then 6 dm remove cache
}

sleep_and_wake() {
	echo 0 >/sys/power/sync_on_suspend
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	echo freezer >/sys/power/pm_test
	echo freeze >/sys/power/state
}

test_system_sleep_drains() {
	null_origin 4
	create_writeback 1M
	dirty_then 1 sleep_and_wake
	dirty_then 2 put flush 1
}

# While this device is open, the kernel is about to hibernate.
test_hibernation_empties_the_cache() {
	local snapshot

	[[ -e /dev/snapshot ]] || skip "needs a kernel that can hibernate"
	null_origin 4
	create_writeback 1M
	dirty_then 1 eval 'exec {snapshot}</dev/snapshot'
	assert blkio "$DEV" write 0 64K 2 check 0 64K 2
	assert_stats cached_blocks=0
	exec {snapshot}<&-
	dirty_then 3 put flush 1
}

test_by_age_and_by_ratio() {
	slow_origin 8 1
	create_writeback 4M
	dirty_then 1 eval 'put dirty_expire_ms 300; await_stat dirty_blocks 0'

	put dirty_expire_ms 3600000
	put dirty_background_ratio 25
	blkio "$DEV" write 0 1M 2
	nap 1
	assert_stats dirty_blocks=256
	blkio "$DEV" write 2M 4K 2
	await_stat dirty_blocks 1
	assert blkio "$ORIGIN" check 0 1M 2
}

watch_dirty_limit() {
	assert_stat_is dirty_blocks "<= 102"
	nap 0.01
}

test_writers_are_throttled() {
	slow_origin 16 5
	create_cache 4M mode writeback dirty_ratio 10
	in_background watch_dirty_limit
	assert blkio "$DEV" write 0 8M 1 write 8M 8M 1 flush "$ORIGIN" check 0 16M 1
	stop_background
	assert_stat_is written_back "> 0"
}

rewrite() {
	blkio "$DEV" write 0 256K 1 write 0 256K 2 write 0 256K 1 write 0 256K 2
}

test_flush_ends_under_writers() {
	slow_origin 4 50
	create_writeback 1M
	in_background rewrite
	nap 0.5
	assert blkio "$DEV" write 1M 4K 3 flush flush flush "$ORIGIN" check 1M 4K 3
	stop_background
}

# usually: debug
test_unsafe_ignore_flush() {
	null_origin 4
	create_writeback 1M
	busybox dmesg -c >/dev/null
	put unsafe_ignore_flush 1
	assert_contains "$(busybox dmesg)" "unsafe_ignore_flush is on" "the log"
	assert blkio "$DEV" write 0 4K 1 flush fua 4K 4K 1 "$ORIGIN" check 0 8K 0
	put flush 1
	assert blkio "$ORIGIN" check 0 8K 1
}

watch_progress() {
	local blocks

	read -r blocks <"$SYS/stats/dirty_blocks" 2>/dev/null && echo "$blocks" >>"$TMP/progress"
	nap 0.3
}

# The VM panics on a hung task.
test_long_drain_is_no_hung_task() {
	local limit=/proc/sys/kernel/hung_task_timeout_secs

	null_origin 8 irqmode=2 completion_nsec=150000000 hw_queue_depth=1 max_sectors=256
	create_writeback 8M
	blkio "$DEV" write 0 7M 1
	in_background eval 'watch_progress 2>/dev/null'
	echo 3 >$limit
	dm remove cache
	echo 120 >$limit
	stop_background
	assert_that "$(sort -u "$TMP/progress" | wc -l) >= 4" "steps of dirty_blocks seen"
}
