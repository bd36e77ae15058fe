# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What many CPUs read all the time shares no cache line with what they write.

# target.o knows every structure. Sets OBJECT.
build_with_debug_info() {
	scripts/vm/build-module 6.12 layout ramcache-core=kmod/target.o KCFLAGS=-g \
		KBUILD_MODPOST_WARN=1 2>"$TMP/build.log" || fail "$(<"$TMP/build.log")"
	OBJECT=build/layout/kmod/target.o
}

# lines STRUCTURE MEMBER...: print the cache lines that they touch.
lines() {
	local member

	pahole --class_name "$1" "$OBJECT" >"$TMP/$1"
	for member in "${@:2}"; do
		sed -nE "s|.*[ *]$member(\[.*\])?( __attribute__.*)?; +/\* +([0-9]+) +([0-9]+) .*|\3 \4|p" \
			"$TMP/$1" | awk '{ for (i = int($1 / 64); i * 64 < $1 + $2; i++) print i }' |
			grep . || fail "struct $1 has no $member"
	done | sort -u
}

# assert_apart STRUCTURE "READ..." "WRITTEN..."
assert_apart() {
	local read written

	read -ra read <<<"$2"
	read -ra written <<<"$3"
	lines "$1" "${read[@]}" >"$TMP/read"
	lines "$1" "${written[@]}" >"$TMP/written"
	assert_eq "$(comm -12 "$TMP/read" "$TMP/written")" "" "the shared lines of struct $1"
}

test_cache_lines() {
	build_with_debug_info
	assert_eq "$(lines rc_block link gate valid node)" 0 "the lines of a block"
	assert_apart rc_shard "index evictor" "lock count unread nr_dirty dirty"
	assert_apart rc_policy "ops epoch" "count allowance"
	assert_apart rc_cache "shards nr_shards locked_hits max_age regions" \
		"dirty_quota dirty_runs next_to_reclaim next_to_pick"
	assert_apart rc_estimator "slice shadows" lock
	assert_apart rc_store wants_frames "lock free frames with_free"
	assert_apart rc_origin "disk diskseq offset" "fences own_transfers"
	assert_apart rc_fences "area_shift in_area" "lock tree count"
	assert_apart rc_writeback "flags absorb_stops dirty_limit" "lock in_flight blocks_in_flight"
}
