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

# replays REQUESTS DEVICE MS MS: of two traces, for one reader on the disk.
replays() {
	local trace='{"requests": %d, "devices": {"%s": {"disk, 1": {"ms": %d}}}}'

	# shellcheck disable=SC2059 # that is the format
	printf "{\"origins\": {\"one\": $trace, \"two\": $trace}}" "$1" "$2" "$3" "$1" "$2" "$4"
}

# on_top JSON: add a run to the results of the last report.
on_top() {
	cp "$TMP/results.json" "$TMP/earlier.json"
	EARLIER=$TMP/earlier.json report "$1"
}

test_replays_of_different_runs_are_compared() {
	local what="Replay on disk, 1 reader"

	report "$(replays 1000 linear 1000 2000)"
	on_top "$(replays 1000 older 800 2000)"
	on_top "$(replays 1000 bcache 900 2200)"
	on_top "$(replays 1000 ramcache 200 2200)"
	assert_row "$PRINTED" "dm-ramcache 0.65"
	assert_row "$PRINTED" "$what, worst trace, relative to dm-linear 1.100 at most 1.05 MISSED"
	assert_row "$PRINTED" "$what, mean, relative to the older version 0.675 at most 0.7 met"
	assert_row "$PRINTED" "$what, mean, relative to the best peer (bcache) 0.650 under 1 met"
}

test_replays_of_different_lengths_are_not_compared() {
	report "$(replays 1000 linear 1000 2000)"
	on_top "$(replays 2000 ramcache 200 2200)"
	assert_eq "$(sed -n /dm-linear/p <<<"$PRINTED")" "" "lines with dm-linear"
}

test_headline_has_the_mean() {
	mkdir "$TMP/Documentation"
	: >"$TMP/$INCLUDE"
	cp "$ROOT/README.md" "$TMP"
	report "$(replays 1000 linear 1000 2000)"
	report "$(replays 1000 ramcache 200 2200)"
	assert_contains "$(<"$TMP/README.md")" "| Hard disk | 0.65 / n/a |" "the README"
}

# draw NUMBER MS: a run of cliffs with that one draw.
draw() {
	echo '{"cliffs": {"seed": "1", "series": {"reads": {"'"$1"'": {"what": "lan, forward",
		"linear": {"ms": 10, "slowest_ms": 1}, "ramcache": {"ms": '"$2"', "slowest_ms": 1}}}}}}'
}

test_worst_draws_are_replaced() {
	report "$(draw 7 30)"
	assert_row "$PRINTED" "7 3.00 10.0 30.0 lan, forward"
	on_top "$(draw 8 20)"
	assert_row "$PRINTED" "8 2.00 10.0 20.0 lan, forward"
	assert_eq "$(sed -n '/^7 /p' <<<"$PRINTED")" "" "rows of the earlier draw"
}

test_cases_have_targets() {
	report '{"cases": {"linear": {"limited": 2400}, "ramcache": {"limited": 1930, "limited-plain": 1470}}}'
	assert_row "$PRINTED" "Reads under io.max, ms 2,400 1,930"
	assert_row "$PRINTED" "Reads under io.max, time relative to prefetch 0 1.313 at most 1.05 MISSED"
}
