# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The benchmark's report, on made-up figures.

INCLUDE=Documentation/performance-figures.inc

# report JSON...: one for each run. It updates a copy of the docs, which is made on first use.
# $PRINTED and $PUBLISHED get the tables, with single spaces.
report() {
	local figures run runs=()

	if [[ ! -d $TMP/Documentation ]]; then
		mkdir "$TMP/Documentation"
		cp "$ROOT/$INCLUDE" "$TMP/Documentation"
		cp "$ROOT/README.md" "$TMP"
	fi
	for figures; do
		run=$(mktemp -d -p "$TMP")
		mkdir "$run/boot"
		echo "$figures" >"$run/boot/figures.json"
		runs+=("$run")
	done
	assert python3 -B "$ROOT/scripts/bench/report/report.py" --output "$TMP" \
		${EARLIER:+--base "$EARLIER"} --update-docs "$TMP" "${runs[@]}" >/dev/null
	PRINTED=$(tr -s ' ' <"$TMP/results.txt")
	PUBLISHED=$(tr -s ' ' <"$TMP/$INCLUDE")
}

# writes ZERO RAMCACHE
writes() {
	echo '{"requests": {"zero": {"write-4k": '"$1"'}, "ramcache": {"write-4k": '"$2"'}}}'
}

# assert_row TEXT ROW
assert_row() {
	assert_contains "$1"$'\n' $'\n'"$2"$'\n' "the tables"
}

test_median_and_range() {
	# The median of the runs' own ratios is 1.3, which the printed counts do not give.
	report "$(writes 1000 1300)" "$(writes 1100 1045)" "$(writes 900 1190)"
	assert_row "$PRINTED" "dm-zero 1,000 (900-1,100) 1.00x"
	assert_row "$PRINTED" "dm-ramcache 1,190 (1,045-1,300) 1.19x"
	assert_row "$PRINTED" \
		"4K write in write-back, relative to dm-zero 1.190 (1.045-1.300) at most 1.2 met"
	assert_row "$PRINTED" "requests 3"
}

test_no_range_for_a_steady_figure() {
	report "$(writes 1000 1210.2)" "$(writes 1000 1209.9)"
	assert_row "$PRINTED" "dm-ramcache 1,210 1.21x"
	assert_row "$PRINTED" "4K write in write-back, relative to dm-zero 1.210 at most 1.2 MISSED"
}

test_range_below_zero() {
	report '{"random": {"off": 1000, "on": '{990,1020,995}'}}'
	assert_contains "$PRINTED" "random reads, % -0.50 (-1.00 to 2.00) under 1 met" "the targets"
}

test_rounds_are_pooled() {
	report '{"clock": {"ramcache": {"read-4k": '{'[1, 2, 3]','[4, 5, 9]'}'}}}'
	assert_row "$PRINTED" "dm-ramcache 3.50 (1.00-9.00)"
}

test_a_failed_run_does_not_count() {
	report '{"sequential": '{'{"ramcache": 40.0}','{"skipped": "it failed"}','{"ramcache": 50.0}'}'}'
	assert_row "$PRINTED" "dm-ramcache 45.0 (40.0-50.0)"
	assert_row "$PRINTED" "sequential 2"
	assert_row "$PRINTED" "Skipped sequential: it failed."
}

test_paired_ratios_stand_apart_from_times() {
	report '{"native-2048-ramcache": {"huge_page_share": 1, "read-4k": {"times":
		{"copy": [5, 5, 5], "linear": [100, 200, 400], "ramcache": [110, 150, 440]}}}}'
	assert_row "$PRINTED" "dm-ramcache 1.10"
	assert_row "$PRINTED" "dm-ramcache 150"
}

test_ratios_follow_a_new_unit() {
	report '{"requests": {"zero": {"write-4k": 1000}, "ramcache": {"write-4k": 1100}}}'
	cp "$TMP/results.json" "$TMP/earlier.json"
	EARLIER=$TMP/earlier.json report '{"requests": {"zero": {"write-4k": 500}}}'
	assert_row "$PRINTED" "dm-ramcache 1,100 2.20x"
	assert_contains "$PUBLISHED" " 1,100 2.20x " "the docs"
	assert_row "$PUBLISHED" "4K write in write-back, relative to dm-zero 2.200 at most 1.2 MISSED"
}

test_other_parts_stay_as_published() {
	report '{"drain": {"requests": 1, "bytes": '{1024,2048,4096}'}}'
	assert_row "$PUBLISHED" "Mean size of origin writes in a flush, KiB 2 (1-4) at least 128 MISSED"
	assert_eq "$(grep -vE '^(=|drain |Mean size)' <<<"$PUBLISHED")" \
		"$(tr -s ' ' <"$ROOT/$INCLUDE" | grep -vE '^(=|drain |Mean size)')" "the rest"
}

# The report works out every ratio between rows anew, so this also checks the published ones.
test_published_figures_agree() {
	local file

	report '{}'
	for file in "$INCLUDE" Documentation/performance.svg README.md; do
		assert diff "$ROOT/$file" "$TMP/$file"
	done
}

test_headline_has_ranges() {
	report '{"sequential": {"ramcache": '{70.0,60.0,65.0}'}}'
	assert_contains "$(<"$TMP/README.md")" "| 1.0x | 65.0x (60.0-70.0) |" "the README"
}
