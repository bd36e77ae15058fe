# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The miss counts of ramcache-sim, and so of the policies.

# shellcheck source=scripts/tests/sim.sh
. "$ROOT/scripts/tests/sim.sh"

# A hot set, a loop and a scan.
make_trace() {
	awk -v count="$1" 'BEGIN {
		for (i = 0; i < count; i++) {
			seed = (seed * 75 + 74) % 65537
			print i % 3 == 0 ? seed % 60 : i % 3 == 1 ? 100 + i % 400 : 1000 + i
		}
	}'
}

assert_opt_is_best() {
	local cell

	for cell in "${!MISSES[@]}"; do
		assert_that "${MISSES[$cell]} >= ${MISSES[opt,${cell#*,}]}" "$cell against opt"
	done
}

test_no_policy_beats_opt() {
	make_trace 20000 >"$TMP/trace"
	simulate --policy all --blocks 1,2,3,10,64,500,30000 "$TMP/trace"
	assert_that "${#MISSES[@]} >= 17 * 7" "the number of results"
	assert_opt_is_best
	assert_eq "${MISSES[opt,30000]}" "$(sort -u "$TMP/trace" | wc -l)" "the cold misses"
	simulate --policy all --blocks 4,65,500 --shards 4 --aging-interval 7 "$TMP/trace"
	assert_opt_is_best
}

test_second_chance_equals_clock() {
	local blocks

	make_trace 20000 >"$TMP/trace"
	simulate --policy clock,second_chance --blocks 1,2,64,500 "${TEXTBOOK[@]}" "$TMP/trace"
	for blocks in 1 2 64 500; do
		assert_eq "${MISSES[second_chance,$blocks]}" "${MISSES[clock,$blocks]}" \
			"the misses with $blocks blocks"
	done
}

test_settings_take_effect() {
	local setting plain

	make_trace 20000 >"$TMP/trace"
	for setting in "aging --aging-interval 16" "lru --shards 16" "lru_k --lru-k-depth 1" \
		"lru_k --lru-k-period 1000"; do
		read -ra setting <<<"$setting"
		simulate --blocks 128 "${TEXTBOOK[@]}" --policy "${setting[0]}" "$TMP/trace"
		plain=${MISSES[*]}
		simulate --blocks 128 "${TEXTBOOK[@]}" --policy "${setting[@]}" "$TMP/trace"
		assert_that "${MISSES[*]} != $plain" "the misses of ${setting[*]}"
	done
}

# peak_kb ACCESSES: with the default policies. The pipe stays open for the look at /proc.
peak_kb() {
	local pipe

	mkfifo "$TMP/pipe$1"
	# Without exec, $! would be a shell that waits for it.
	exec "$ROOT/build/ramcache-sim" --blocks 100 --quiet "$TMP/pipe$1" >/dev/null &
	exec {pipe}>"$TMP/pipe$1"
	seq "$1" >&"$pipe"
	awk '$1 == "VmHWM:" { print $2 }' "/proc/$!/status"
	exec {pipe}>&-
	wait $!
}

test_memory_is_flat() {
	assert_that "$(peak_kb 2000000) < $(peak_kb 200000) + 1024" "the peak memory in KiB"
}

test_reference_counts() {
	local -A permille=([fifo]=0 [lru]=0 [mru]=0 [clock]=0 [lfu]=0 [opt]=0 [s3fifo-warm]=5
		[2q]=20 [arc]=20 [lirs]=20)
	local header row trace sizes column name error compared=0

	need_traces
	read -ra header <"$TRACES/misses.tsv"
	while read -r trace sizes; do
		simulate --policy all --blocks "$sizes" "${TEXTBOOK[@]}" "$TRACES/$trace.txt.xz"
		assert_opt_is_best
		while read -ra row; do
			assert_eq "$ACCESSES" "${row[1]}" "the length of $trace"
			assert_eq "${MISSES[second_chance,${row[2]}]}" "${MISSES[clock,${row[2]}]}" \
				"second_chance on $trace"
			for column in "${!header[@]}"; do
				name=${header[column]}
				[[ ${permille[$name]-} ]] || continue
				error=$((${MISSES[${name%-warm},${row[2]}]} - row[column]))
				assert_that "${error#-} * 1000 <= ${permille[$name]} * ${row[column]}" \
					"the error of $name on $trace with ${row[2]} blocks"
				compared=$((compared + 1))
			done
		done < <(grep -w "^$trace" "$TRACES/misses.tsv")
	done < <(traces 1000)
	assert_eq $compared $((10 * $(tail -n +2 "$TRACES/misses.tsv" | wc -l))) "counts compared"
}

test_requests_expand_like_the_reference() {
	need_traces
	simulate --policy lru --blocks 10234 "${TEXTBOOK[@]}" "$TRACES/arc_p3.io.xz"
	assert_eq "$ACCESSES ${MISSES[*]}" \
		"$(awk '$1 == "arc_p3" && $3 == 10234 { print $2, $5 }' "$TRACES/misses.tsv")" \
		"the accesses and misses"
}

test_defaults_cost_little() {
	local -A plain ppm=([clock]=0 [s3fifo]=0)
	local trace sizes cell policy cells=0

	need_traces
	while read -r trace sizes; do
		simulate --policy clock,s3fifo --blocks "$sizes" "${TEXTBOOK[@]}" "$TRACES/$trace.txt.xz"
		for cell in "${!MISSES[@]}"; do
			plain[$cell]=${MISSES[$cell]}
		done
		simulate --policy clock,s3fifo --blocks "$sizes" "$TRACES/$trace.txt.xz"
		for cell in "${!MISSES[@]}"; do
			policy=${cell%,*}
			ppm[$policy]=$((${ppm[$policy]} + ${MISSES[$cell]} * 1000000 / ${plain[$cell]} - 1000000))
			cells=$((cells + 1))
		done
	done < <(traces 4)
	assert_eq $cells 24 "the number of cells"
	for policy in clock s3fifo; do
		assert_that "${ppm[$policy]} / 12 < 10000" "the extra misses of $policy, per million"
	done
}
