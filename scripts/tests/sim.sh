# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2034 # for the tests
# Running ramcache-sim from a test.

TEXTBOOK=(--shards 1 --aging-interval 0)
declare -gA MISSES

# simulate ARGUMENT...: sets MISSES[POLICY,BLOCKS] and ACCESSES.
simulate() {
	local policy blocks accesses misses

	"$ROOT/build/ramcache-sim" --quiet --csv "$@" >"$TMP/csv"
	MISSES=()
	while IFS=, read -r policy blocks accesses misses _; do
		MISSES[$policy,$blocks]=$misses
		ACCESSES=$accesses
	done < <(tail -n +2 "$TMP/csv")
}

# traces COUNT: the first of the reference traces, each with its sizes.
traces() {
	awk -v count="$1" 'NR > 1 {
		if (!sizes[$1])
			names[++n] = $1
		sizes[$1] = sizes[$1] "," $3
	}
	END {
		for (i = 1; i <= n && i <= count; i++)
			print names[i], substr(sizes[names[i]], 2)
	}' "$TRACES/misses.tsv"
}
