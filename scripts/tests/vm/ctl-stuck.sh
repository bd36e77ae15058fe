# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: 6.12
# ramcachectl status, abandon and remove --force, over an origin that fails or goes.

# ranges_in TEXT
ranges_in() {
	busybox sed -nE 's/^ *([0-9]+-[0-9]+)$/\1/p' <<<"$1"
}

# More ranges than the kernel logs, or than fit in the first buffer for its answer. Sets RANGES.
make_stuck() {
	local sector steps=() ranges=()

	null_origin 32
	create_writeback 16M dirty_limit_ms 0
	for ((sector = 16384; sector < 16384 + 1500 * 16; sector += 16)); do
		steps+=(write $((sector * 512)) 4K 1)
		ranges+=("$sector-$((sector + 7))")
	done
	printf -v RANGES '%s\n' "${ranges[@]}"
	RANGES=${RANGES%$'\n'}
	blkio "$DEV" write 0 4K 1 "${steps[@]}"
	bad_sectors +16384-40959
}

test_abandon() {
	make_stuck
	assert_fails ctl flush cache
	assert_eq "$(ctl list -n -o state)" failing "the state"
	assert_eq "$(ranges_in "$(ctl status cache)")" "$RANGES" "the ranges in the status"
	assert_contains "$(setpriv --reuid=65534 build/ramcachectl status cache)" "Only root" \
		"the status"
	assert_eq "$(ranges_in "$(ctl abandon cache --dry-run)")" "$RANGES" "the ranges of a dry run"
	assert_says "nothing is given up" eval 'ctl abandon cache >/dev/full'
	assert_stats stuck_blocks=1500

	ctl abandon cache >"$TMP/lost"
	assert_eq "$(ranges_in "$(<"$TMP/lost")")" "$RANGES" "the ranges given up"
	assert blkio "$DEV" flush "$ORIGIN" check 0 4K 1
	assert_eq "$(ctl list -n -o state)" ok "the state"
	assert_contains "$(ctl abandon cache)" "has no stuck data" "the output"
	dm suspend cache
	assert_says "resume it first" ctl abandon cache
}

test_forced_removal_lists_the_loss() {
	make_stuck
	ctl remove --force cache >"$TMP/lost"
	assert_eq "$(ranges_in "$(<"$TMP/lost")")" "$RANGES" "the ranges given up"
	assert test ! -e "$SYS"
}

test_origin_gone() {
	local command

	for command in abandon "remove --force"; do
		null_origin 4
		create_writeback 1M
		blkio "$DEV" write 8K 8K 1
		echo 0 >"$NULLB/${ORIGIN##*/}/power"
		assert_contains "$(ctl status cache)" "gone for good" "the status"
		assert_says "has lost its origin" ctl save cache "$TMP/list"
		# shellcheck disable=SC2086 # a command and its option
		ctl $command cache >"$TMP/lost"
		assert_eq "$(ranges_in "$(<"$TMP/lost")")" 16-31 "the ranges that $command gives up"
		[[ $command != abandon ]] || ctl remove cache
		assert test ! -e "$SYS"
	done
}
