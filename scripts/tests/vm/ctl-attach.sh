# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: oldest newest
# ramcachectl attach and detach.

# make_volume [DMSETUP_OPTION...]: "vol", of two segments in reverse order.
make_volume() {
	null_origin 8
	dm create vol "$@" <<-EOF
		0 8192 linear $ORIGIN 8192
		8192 8192 linear $ORIGIN 0
	EOF
	find_cache vol
	VOLUME_TABLE=$(dm table)
}

# Its own table, and no other device.
assert_as_before() {
	local suspended

	assert_eq "$(dm table)" "$VOLUME_TABLE" "the tables"
	read -r suspended <"${SYS%/*}/dm/suspended"
	assert_eq "$suspended" 0 "suspended"
}

test_failures_change_nothing() {
	make_volume
	assert_says '"sideways" is not known' ctl attach vol --size 1M mode=sideways
	assert_as_before
	assert_says interrupted ctl_interrupted attach vol --size 1M
	assert_as_before

	ctl attach vol --size 1M mode=writeback dirty_expire_ms=99000
	assert_says interrupted ctl_interrupted detach vol
	assert_settings mode=writeback
	blkio "$DEV" write $((4096 - 32))K 64K 1
	bad_sectors +0-7
	assert_says "stays attached" ctl detach vol
	assert_settings mode=writeback stats/dirty_blocks=1

	bad_sectors -0-7
	ctl detach vol
	assert_as_before
	assert blkio "$DEV" check $((4096 - 32))K 64K 1
}

test_detach_minds_dirty_data_in_any_mode() {
	local table

	make_volume
	ctl attach vol --size 1M mode=writeback dirty_expire_ms=99000
	blkio "$DEV" write 4M 4K 1
	bad_sectors +0-7
	table=$(dm table vol)
	dm reload vol --table "${table/writeback/writethrough}"
	dm resume vol
	assert_settings mode=writethrough stats/dirty_blocks=1
	assert_says "stays attached" ctl detach vol

	bad_sectors -0-7
	ctl detach vol
	assert blkio "$DEV" check 4M 4K 1
}

# The disk has no write cache, so a device stacked on the volume drops flushes.
test_writeback_needs_flushes_from_above() {
	make_volume
	dm create upper --table "0 8192 linear $DEV 0"
	assert_says "upper passes no flushes" ctl attach vol --size 1M mode=writeback
	ctl attach vol --size 1M
	assert_says "upper passes no flushes" ctl set vol mode=writeback

	dm remove upper
	dm create upper --table "0 8192 linear $DEV 0"
	ctl set vol mode=writeback
	find_cache upper
	blkio "$DEV" write 0 4K 1 flush
	find_cache vol
	assert_stats dirty_blocks=0 written_back=1
}

test_read_only_and_stateful() {
	local read_only

	make_volume --readonly
	ctl attach vol --size 1M
	read -r read_only <"${SYS%/*}/ro"
	assert_eq "$read_only" 1 "read-only when attached"
	ctl detach vol
	read -r read_only <"${SYS%/*}/ro"
	assert_eq "$read_only" 1 "read-only when detached"

	dm reload vol --table "0 8 delay $ORIGIN 0 0"
	assert_says "has a new table waiting" ctl attach vol --size 1M
	dm resume vol
	assert_says "is a delay volume" ctl attach vol --size 1M
}
