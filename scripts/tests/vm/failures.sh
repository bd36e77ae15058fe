# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Dirty data over an origin that fails.

events() {
	dm info -c --noheadings -o events cache
}

# assert_lost RANGES COMMAND...
assert_lost() {
	busybox dmesg -c >/dev/null
	"${@:2}"
	assert_eq "$(busybox dmesg | sed -n 's/.*lost sectors //p' | xargs)" "$1" "the sectors logged"
}

test_bad_sectors_then_recovery() {
	local before

	null_origin 4
	create_writeback 1M
	before=$(events)
	blkio "$DEV" write 0 64K 1
	bad_sectors +16-23
	assert_fails blkio "$DEV" flush
	assert_stats dirty_blocks=1
	assert_stat_is origin_errors "> 0"
	assert_that "$(events) > $before" "the event count"

	# The healthy sectors have arrived, and go on working.
	assert blkio "$ORIGIN" check 0 8K 1 check 12K 52K 1 \
		"$DEV" check 0 64K 1 fua 1M 4K 2 check 2M 4K 0 "$ORIGIN" check 1M 4K 2
	assert_refused "Input/output error" "writethrough origin" put mode writethrough
	assert_refused "Input/output error" "512K origin" put cache_size 512K
	assert_settings mode=writeback cache_size=1048576

	# Retries back off.
	nap 2
	put reset_stats 1
	nap 2
	assert_stat_is origin_errors "<= 3"

	bad_sectors -16-23
	await_stat dirty_blocks 0
	assert blkio "$ORIGIN" check 0 64K 1 "$DEV" flush
}

# The flush comes with the journal's commit record, whose own sector is healthy.
test_fsync_hears_of_stuck_data() {
	local mount=$TMP/mnt cache

	null_origin 16
	mkfs.ext4 -q -b 4096 -E lazy_itable_init=0,lazy_journal_init=0 "$ORIGIN" 8M
	create_writeback 4M
	cache=$DEV
	dm create front --table "0 16384 linear $cache 0"
	find_cache front
	busybox mkdir "$mount"
	busybox mount -t ext4 "$DEV" "$mount"
	blkio "$cache" write 12M 4K 1
	bad_sectors +24576-24583
	assert_says "Input/output error" busybox dd if=/dev/zero of="$mount/file" count=1 conv=fsync
	bad_sectors -24576-24583
}

test_reload_carries_stuck_data_over() {
	null_origin 4
	create_writeback 4M
	blkio "$DEV" write 512 1M 1
	bad_sectors +0-8191
	reload_cache 256K
	assert_stats dirty_blocks=257
	assert blkio "$DEV" check 512 1M 1
	assert_fails blkio "$DEV" flush
	bad_sectors -0-8191
	await_stat dirty_blocks 0
	assert blkio "$ORIGIN" check 512 1M 1
	assert_stat_is cached_blocks "<= 64"
}

# usually: debug
test_passthrough_lets_go_of_stuck_data_once_written() {
	null_origin 4
	create_writeback 1M
	blkio "$DEV" write 0 16K 1
	bad_sectors +0-31
	reload_cache 1M mode passthrough
	assert_fails blkio "$DEV" flush
	bad_sectors -8-31
	assert_fails blkio "$DEV" flush
	assert_stats dirty_blocks=1 cached_blocks=1
	bad_sectors -0-7
	blkio "$DEV" flush
	assert_stats cached_blocks=0
	assert blkio "$DEV" check 0 16K 1
}

# usually: debug
test_shorter_table_keeps_its_part_of_a_stuck_block() {
	null_origin 4
	create_writeback 1M
	blkio "$DEV" write 4K 8K 1
	bad_sectors +8-23
	LENGTH=12 assert_lost 12-23 reload_cache 1M
	assert blkio "$DEV" check 4K 2K 1
	bad_sectors -8-23
	assert blkio "$DEV" flush "$ORIGIN" check 4K 2K 1 check 6K 2K 0
}

test_removal_after_recovery_while_suspended() {
	null_origin 4
	create_writeback 1M
	blkio "$DEV" write 0 64K 1
	bad_sectors +0-8191
	dm suspend --nolockfs cache
	bad_sectors -0-8191
	assert_refused "Input/output error" "flush resume" put flush 1
	dm remove cache
	assert blkio "$ORIGIN" check 0 64K 1
}

# usually: debug
test_removal_logs_what_was_lost() {
	null_origin 4
	create_writeback 1M
	blkio "$DEV" write 1M 1K 1 write 3584 9K 1 write 3M 4K 1
	bad_sectors +0-4095
	assert_lost "7-24 2048-2049" dm remove cache
	assert blkio "$ORIGIN" check 3M 4K 1
}

# usually: debug
test_abandon_lets_flushes_succeed_again() {
	null_origin 4
	create_writeback 1M
	blkio "$DEV" write 0 64K 1 write 1M 1K 1
	bad_sectors +16-31
	bad_sectors +2048-2055
	assert_fails blkio "$DEV" flush
	assert_refused "Invalid argument" "abandon empty" put abandon ""
	assert_settings origin_state=failing stats/stuck_blocks=3
	assert_contains "$(dm status cache)" "stuck_blocks 3" "the status"
	assert_eq "$(dm message cache 0 stuck_ranges | xargs)" "16-31 2048-2049" "the stuck ranges"

	# What the origin takes at the last try is not lost, and neither is healthy data.
	bad_sectors -24-31
	blkio "$DEV" write 2M 4K 2
	assert_lost "16-23 2048-2049" put abandon 1
	assert_settings origin_state=ok stats/stuck_blocks=0 stats/dirty_blocks=0
	assert_eq "$(dm message cache 0 stuck_ranges)" "" "the stuck ranges"
	assert blkio "$DEV" flush "$ORIGIN" check 12K 52K 1 check 2M 4K 2
	bad_sectors -16-23
	assert blkio "$DEV" check 8K 4K 0
}

# usually: debug
test_log_of_a_large_loss_is_short() {
	local steps=() i

	null_origin 4
	create_writeback 2M
	for ((i = 0; i < 300; i++)); do
		steps+=(write $((i * 8))K 4K 1)
	done
	blkio "$DEV" "${steps[@]}"
	bad_sectors +0-8191
	busybox dmesg -c >/dev/null
	put abandon 1
	busybox dmesg >"$TMP/log"
	assert_eq "$(busybox grep -c 'lost sectors' "$TMP/log")" 100 "the number of ranges logged"
	assert busybox grep -q 'and 200 more ranges' "$TMP/log"
	assert busybox grep -q '2400 dirty sectors never reached' "$TMP/log"
}
