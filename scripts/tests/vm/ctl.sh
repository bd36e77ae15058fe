# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: 6.12
# ramcachectl on devices of its own.

test_from_create_to_remove() {
	local uuid=0b5e3c1a-7d52-4c8e-9f30-6a1d2e4b8c77 row

	null_origin 8
	mkswap -q -U $uuid -L 'a "b"' "$ORIGIN"
	ctl create fast UUID=${uuid^^} --size 2M mode=writeback dirty_expire_ms 99000 "$EXACT_COUNTS"
	find_cache fast
	assert_settings cache_size=2097152 mode=writeback dirty_expire_ms=99000
	# The cache shows the label too, but the label still means the origin.
	assert_says "$ORIGIN has a holder, the cache /dev/mapper/fast" \
		ctl create again 'LABEL=a "b"' --size 1M

	assert_says 'policy: "best" is not known; allowed: lru' ctl set fast dirty_ratio=7 policy=best
	# Only the module refuses these, for their order, so the first is set back.
	assert_says "min_size: 4194304 is above" ctl set fast dirty_ratio=7 min_size=4M cache_size=4M
	assert_says 'did you mean "writeback"' ctl set --dry-run fast mode=writebak
	assert_says "cannot be set on a live" ctl set --dry-run fast shards=2
	ctl set --dry-run fast policy=fifo
	ctl set fast min_size=4M --size 4M
	ctl set fast --size 2M min_size=1M aging_interval_ms=0
	get policy
	assert test "$VALUE" != fifo
	assert_settings dirty_ratio=60 min_size=1048576 aging_interval_ms=0

	# Probing for the label has read some blocks.
	put drop 1
	ctl reset fast
	ctl warm fast --offset 4097 --length 1M
	assert_stats cached_blocks=257
	put sequential_cutoff 64K
	ctl warm fast --offset 2M --length 256K
	assert_stats cached_blocks=321
	ctl drop fast --offset 512K --length 8K
	assert_stats cached_blocks=319
	blkio "$DEV" write 4M 8K 1
	read -ra row < <(ctl list -n -o name,origin,dirty,read_misses fast "$DEV" | xargs)
	assert_eq "${row[*]}" "fast $ORIGIN 8K 321" "the list"
	put keep_estimates 0
	assert_contains "$(ctl advise)" "Set keep_estimates=1" "the advice"
	ctl flush fast
	assert blkio "$ORIGIN" check 4M 8K 1 "$DEV" write 4M 8K 2
	ctl remove fast
	assert test ! -e "$SYS"
	assert blkio "$ORIGIN" check 4M 8K 2
}

test_sizes_reach_the_module_in_its_own_form() {
	null_origin 8
	ctl create fast "$ORIGIN" --size 2MB min_size=512KiB
	find_cache fast
	assert_settings cache_size=2097152 min_size=524288
	ctl set fast --size '4 mb' min_size=1048576B
	assert_settings cache_size=4194304 min_size=1048576
	assert_contains "$(ctl set fast size=1.5M,Policy=arc, unsafe_ignore_flush 1 2>&1)" \
		"warning: with unsafe_ignore_flush" "the output"
	assert_settings cache_size=1572864 policy=arc unsafe_ignore_flush=1
}

test_reports_of_a_slow_origin() {
	local row

	slow_origin 4 20
	ctl create fast "$ORIGIN" --size 1M "$EXACT_COUNTS"
	find_cache fast
	blkio "$DEV" read 0 4K read 0 4K read 0 4K read 0 4K
	ctl status fast >"$TMP/status"
	assert grep -qE 'hit ratio lately +75.00%' "$TMP/status"
	assert grep -qE 'time of a miss +[0-9.]+ m?s' "$TMP/status"
	assert grep -qE 'time saved +about [0-9]' "$TMP/status"
	read -ra row < <(ctl stat -nx)
	assert_eq "${row[*]:12:2}" "4 0" "the requests"
	assert_that "${row[16]%.*} >= 10" "the origin's milliseconds"
}

# usually: oldest newest
test_refusals() {
	local disks

	null_origin 4
	assert_says "/dev/none does not exist" ctl create c /dev/none --size 1M
	assert_says "only root" setpriv --reuid=65534 build/ramcachectl create c "$ORIGIN" --size 1M
	assert_says 'dirty_ratio: "200" is not valid' ctl create c "$ORIGIN" --size 1M dirty_ratio=200
	assert_says "write --size 32M" ctl create c "$ORIGIN" 32M
	assert_says "DEVICE --size 32M" ctl create c 32M "$ORIGIN"
	assert_says "name comes first" ctl create "$ORIGIN" c --size 1M
	assert_says "more than this machine's RAM" ctl create c "$ORIGIN" --size 1T --dry-run
	ctl create c "$ORIGIN" --size 1M --dry-run

	rmmod dm_ramcache
	trap 'insmod "$MODULE_DIR/dm-ramcache.ko"' EXIT
	assert_says "module dm-ramcache is missing" ctl create c "$ORIGIN" --size 1M
	assert_says "module dm-ramcache is not loaded" ctl status c
	assert_says 'did you mean "policy"' ctl create c "$ORIGIN" --size 1M polcy=arc --dry-run
	assert_contains "$(ctl create c "$ORIGIN" --size 1M --dry-run 2>&1)" "is missing" "the dry run"

	# The refusal of a table comes when attach has made its hidden device already.
	dm create vol --table "0 8192 linear $ORIGIN 0"
	assert_says "module dm-ramcache is missing" ctl attach vol --size 1M
	assert_eq "$(dm table | cut -d ' ' -f 1,4)" "vol: linear" "the tables"
	dm remove vol
	disks=(/sys/block/dm-*)
	assert test ! -e "${disks[0]}"

	mkswap -q "$ORIGIN"
	swapon "$ORIGIN"
	(assert_says "swap; run swapoff" ctl create c "$ORIGIN" --size 1M) || true
	swapoff "$ORIGIN"

	busybox mke2fs "$ORIGIN"
	busybox mkdir "$TMP/a b"
	busybox mount -t ext4 "$ORIGIN" "$TMP/a b"
	(assert_says "mounted on $TMP/a b; unmount" ctl create c "$ORIGIN" --size 1M) || true
	busybox umount "$TMP/a b"
}

test_remove_minds_dirty_data() {
	slow_origin 4 400
	create_writeback 1M
	blkio "$DEV" write 0 64K 1
	bad_sectors +0-7
	assert_says "still has 4K of dirty data" ctl remove cache
	assert_contains "$OUTPUT" "of dirty data left to write" "the progress"
	assert blkio "$DEV" check 0 64K 1
}

test_stop_flushes_what_is_open() {
	null_origin 4
	create_writeback 1M
	blkio "$DEV" write 0 64K 1
	assert_says "does not exist" ctl stop typo
	assert ctl stop --ignore-absent typo
	exec 3<"$DEV"
	assert ctl stop "$DEV"
	assert_settings mode=writethrough stats/dirty_blocks=0
}

test_start_lets_go_of_origins_only_after_a_failure() {
	local disk disks=()

	for disk in 1 2; do
		null_origin 1
		mkswap -q -L twin "$ORIGIN"
		disks+=("$ORIGIN")
	done
	echo "one $ORIGIN 1M" >"$TMP/tab"
	assert_says interrupted ctl_interrupted start --tab "$TMP/tab" one
	assert test ! -e /run/ramcache/one.failed

	echo "one $ORIGIN 1M dirty_ratio=900" >"$TMP/tab"
	assert_says "tab:1: dirty_ratio" ctl start --dry-run --tab "$TMP/tab"
	echo "one /dev/none 1M nofail" >"$TMP/tab"
	assert ctl start --tab "$TMP/tab"

	busybox mount -t tmpfs tmpfs /etc
	trap 'busybox umount /etc' EXIT
	printf '%s\n' "a /dev/a 1M colour=red" "b /dev/b 1T" >/etc/ramcachetab
	assert_says ':1: "colour" is not a setting' ctl check
	assert_contains "$OUTPUT" ":2: cache_size: 1T is more than this machine's RAM" "the check"
	printf '%s\n' "both LABEL=twin 1M" "slip LABEL=twine 1M" >/etc/ramcachetab
	assert_contains "$(ctl check 2>&1)" ":2: warning: LABEL=twine is not there" "the check"
	assert_says "name one by its path" ctl start both
	for disk in "${disks[@]}"; do
		assert_contains "$OUTPUT" "$disk will be used without a cache" "the output"
	done
}

# with_own_etc: an empty one, until the test ends.
with_own_etc() {
	busybox mount -t tmpfs tmpfs /etc
	trap 'busybox umount /etc' EXIT
}

test_check_knows_the_own_file_by_any_name() {
	with_own_etc
	echo "a /dev/a 1M colour=red" >/etc/ramcachetab
	assert_says '"colour" is not a setting' ctl check --tab /etc/./ramcachetab
}

# As with multipath, the device under the origin shows the label too.
test_check_takes_a_tag_as_start_does() {
	null_origin 4
	mkswap -q -L paths "$ORIGIN"
	stack_origin joined linear
	with_own_etc
	echo "a LABEL=paths 1M" >/etc/ramcachetab
	assert_contains "$(ctl start --dry-run)" "for /dev/mapper/joined" "the dry run"
	echo "$ORIGIN /srv ext4 defaults" >/etc/fstab
	assert_says "/etc/fstab names the origin" ctl check
}
