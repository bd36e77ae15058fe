# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: debug
# Load over an origin that fails on and off. A request may fail, but never lie.

# shellcheck source=scripts/tests/vm/faults.sh
. "$ROOT/scripts/tests/vm/faults.sh"

ROUNDS=24
REGIONS=4
# Neighbours share a block, and together they exceed the cache.
REGION_SECTORS=163

# persist BLKIO_ARGUMENT...: until it meets no I/O error.
persist() {
	until blkio "$@" 2>"$TMP/error"; do
		assert_contains "$(<"$TMP/error")" "Input/output error" "the error"
		nap 0.1
	done
}

# rewrite_regions COMMAND...: COMMAND is given a sector that is about to be written.
rewrite_regions() {
	local round region first checks=()

	RANDOM=$SEED
	for ((round = 1; round <= ROUNDS; round++)); do
		region=$((RANDOM % REGIONS))
		first=$((region * REGION_SECTORS))
		"$@" $((first + RANDOM % REGION_SECTORS))
		persist "$DEV" write $((first * 512)) $((REGION_SECTORS * 512)) $round
		checks[region]="check $((first * 512)) $((REGION_SECTORS * 512)) $round"
		# shellcheck disable=SC2068 # each entry is four words
		persist "$DEV" ${checks[@]}
		# shellcheck disable=SC2068
		((round % 6)) || persist "$DEV" flush "$DISK" ${checks[@]}
	done
	assert_stat_is origin_errors "> 0"
	assert_stat_is evictions "> 0"
}

# in_each_mode COMMAND...
in_each_mode() {
	local mode

	for mode in writethrough writeback; do
		blkio "$DISK" write 0 1M 0
		create_cache 256K mode $mode dirty_expire_ms 500
		watched rewrite_regions "$@"
		dm remove cache
	done
}

test_flakey() {
	flakey_origin 1
	set_origin flakey 1 1
	in_each_mode nap 0.05
}

# The sector may be bad already.
sprinkle_dust() {
	add_dust "$1" $((RANDOM % 3)) || true
}

test_dust() {
	dust_origin 1
	in_each_mode sprinkle_dust
}
