# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: 6.12
# ramcachectl grow.

# grow_origin BYTES: of the first loop_origin.
grow_origin() {
	busybox truncate -s "$1" "$TMP/loop0"
	losetup --set-capacity "$ORIGIN"
}

# Any user can open and lock a folder of sysfs.
test_only_root_can_hold_it_up() {
	local node

	loop_origin 4M
	create_cache 1M
	node=$(ctl list --noheadings -o kname cache)
	grow_origin 8M
	assert flock "/sys/block/$node/dm" "$ROOT/build/ramcachectl" grow cache
	assert_eq "$(busybox stat -c %a "/run/ramcache/$node.lock")" 600 "the mode of its lock"
	assert_says "another ramcachectl" flock "/run/ramcache/$node.lock" \
		"$ROOT/build/ramcachectl" grow cache
}

# usually: oldest newest
test_keeps_everything_under_load() {
	exact_counts
	loop_origin 4M
	OFFSET=2048 create_writeback 4M
	put policy arc
	blkio "$DEV" write 0 1M 1
	assert_contains "$(ctl grow cache)" "stays at 3M: its origin $ORIGIN has not grown" "the output"

	grow_origin 8M
	assert_contains "$(ctl grow cache --dry-run)" "would grow" "the output"
	assert_says interrupted ctl_interrupted grow cache
	assert_settings ../size=6144

	in_background blkio "$DEV" write 1M 64K 2 check 1M 64K 2 check 0 1M 1
	await_stat cached_blocks 272
	assert_eq "$(ctl grow cache)" "grew /dev/mapper/cache from 3M to 7M" "the output"
	stop_background
	assert blkio "$DEV" check 0 1M 1 write 6M 1M 3 flush
	assert_settings ../size=14336 policy=arc mode=writeback dirty_expire_ms=3600000
	assert_stats read_misses=0 write_misses=528
	assert blkio "$DEV" check 6M 1M 3
}

test_read_only_stays_so() {
	loop_origin 4M
	ctl create cache "$ORIGIN" --size 1M --read-only
	find_cache cache
	grow_origin 5M
	assert_contains "$(ctl grow cache)" "to 5M, still read-only" "the output"
	assert_settings ../size=10240 ../ro=1
}

test_refusals() {
	loop_origin 4M
	LENGTH=4096 create_cache 1M
	dm create rest --table "0 4096 linear $ORIGIN 4096"
	assert_says "has other holders" ctl grow cache
	ctl attach rest --size 1M
	assert_says "with a cache attached" ctl grow rest
	ctl detach rest
	dm remove rest

	dm suspend cache
	assert_says "resume it first" ctl grow cache
	dm resume cache
	grow_origin 1M
	assert_says "has shrunk to 1M" ctl grow cache
	assert_settings ../size=4096
}
