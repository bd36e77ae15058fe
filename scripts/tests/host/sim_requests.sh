# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# ramcache-sim --requests, and what prefetching does in it.

SIM=$ROOT/build/ramcache-sim

# replay ARGUMENT...: sets WAITED and BYTES from the one row.
replay() {
	"$SIM" --requests --quiet --csv --policy s3fifo "$@" >"$TMP/csv"
	IFS=, read -r _ _ _ WAITED _ BYTES _ < <(sed 1d "$TMP/csv")
}

# compare BLOCKS TRACE [OPTION...]: sets GAIN and EXTRA, in thousandths of the waits and bytes without.
compare() {
	local waited bytes history

	history=$("$SIM" --requests --quiet --json --policy s3fifo --blocks "$1" "$2" |
		sed -nE 's/.*"history_bytes": ([0-9]+).*/\1/p')
	assert_that "$history * 25 <= $1 * 4096" "the history's bytes"
	replay --prefetch 0 --blocks $(($1 + history / 4096)) "${@:2}"
	waited=$WAITED bytes=$BYTES
	replay --blocks "$1" "${@:2}"
	GAIN=$((1000 - 1000 * WAITED / waited)) EXTRA=$((1000 * BYTES / bytes - 1000))
}

# A write leaves two holes in block 1, and the first read needs only one. opt knows no holes.
test_counts() {
	printf '%s\n' 'W 5120 1024' 'R 0 6144' 'R 0 4096' 'R 6144 512' 'R 40960 8192' >"$TMP/trace"
	assert_eq "$("$SIM" --requests --policy lru,opt --blocks 8 --csv "$TMP/trace")" \
		"policy,cache_blocks,reads,reads_waited,origin_requests,origin_bytes
lru,8,4,3,3,15360
opt,8,4,2,2,12288" "the CSV"
	assert_contains "$("$SIM" --requests --policy lru --blocks 8 "$TMP/trace" | tr -s ' ')" \
		"32K lru 3 75.00% 3 15K 0 0 0" "the table"
}

test_formats_tell_writes_from_reads() {
	local sample samples=$ROOT/scripts/tests/host/sim-samples

	for sample in "$samples"/{blkparse.txt,disksim.txt,*.log,*.csv}; do
		assert_eq "$("$SIM" --requests --csv "$sample")" \
			"$("$SIM" --requests --csv "$samples/requests.txt")" \
			"the result for $sample"
	done
}

test_read_ahead() {
	seq 0 9999 >"$TMP/trace"
	replay --readahead-kb 0 --blocks 8192 "$TMP/trace"
	assert_eq "$WAITED" 10000 "waits without read-ahead"
	replay --prefetch 0 --blocks 8192 "$TMP/trace"
	assert_that "$WAITED < 100" "waits with it"
}

# share_of_bare_time TRACE ARGUMENT...: sets SHARE, in percent.
share_of_bare_time() {
	SHARE=$("$SIM" --requests --quiet --csv --policy s3fifo "${@:2}" "$1" |
		awk -F, 'NR == 2 { printf "%d", 100 * $7 / $8 }')
}

# 0.4 ms and 4K at 110 MB/s for each, and 5 to 12 us to wake up.
test_time_of_the_bare_origin() {
	seq 0 1000 999000 >"$TMP/trace"
	"$SIM" --requests --quiet --csv --policy lru --blocks 8 --origin lan "$TMP/trace" >"$TMP/csv"
	assert_that "$(awk -F, 'NR == 2 { printf "%d", $8 / 1e6 }' "$TMP/csv") == 445" "milliseconds"
}

test_short_runs_cost_no_time_on_any_origin() {
	local origin readers length

	for length in 4 16 64; do
		awk -v n=$length 'BEGIN { for (i = 0; i < 8192; i++)
			printf "R %.0f 16384\n", (int(i / n) * 2731 % 65521 * 256 + i % n) * 16384 }' \
			>"$TMP/trace"
		for origin in disk cloud lan ssd; do
			for readers in 1 16; do
				share_of_bare_time "$TMP/trace" --blocks 8192 --origin $origin \
					--readers $readers
				assert_that "$SHARE < 115" "runs of $length on $origin, $readers readers"
			done
		done
	done
}

test_real_trace_on_a_disk_and_a_full_link() {
	local without

	need_traces
	xz -dc "$TRACES/arc_p3.io.xz" >"$TMP/trace"
	share_of_bare_time "$TMP/trace" --blocks 10234 --origin disk --prefetch 0
	without=$SHARE
	share_of_bare_time "$TMP/trace" --blocks 10234 --origin disk
	assert_that "$SHARE * 100 < $without * 75" "the time on a disk"
	share_of_bare_time "$TMP/trace" --blocks 10234 --origin lan --readers 16
	assert_that "$SHARE < 103" "the time on a full link"
}

test_wrong_options() {
	assert_says "need --requests" "$SIM" --origin disk -
	assert_says "cloud" "$SIM" --requests --origin floppy -
	assert_says "need --requests" "$SIM" --prefetch 0 -
	assert_says "from 0 to 1" "$SIM" --requests --prefetch 2 -
	assert_says "goes with none of" "$SIM" --requests --gap -
}

test_random_reads_cost_nothing() {
	local blocks

	awk 'BEGIN { srand(1); for (i = 0; i < 100000; i++) print int(rand() * 10000) }' >"$TMP/trace"
	for blocks in 500 5000; do
		compare $blocks "$TMP/trace"
		assert_that "$GAIN > -10" "the gain with $blocks blocks"
		compare $blocks "$TMP/trace" --origin lan --readers 16
		assert_that "$EXTRA < 10" "extra bytes with $blocks blocks, where bytes are scarce"
	done
}

test_real_trace_in_order_and_shuffled() {
	need_traces
	xz -dc "$TRACES/arc_p3.io.xz" >"$TMP/trace"
	compare 10234 "$TMP/trace"
	assert_that "$GAIN >= 150" "the gain"
	shuf --random-source="$TMP/trace" "$TMP/trace" >"$TMP/shuffled"
	compare 10234 "$TMP/shuffled"
	assert_that "$GAIN > -10" "the gain when shuffled"
	compare 10234 "$TMP/shuffled" --origin lan --readers 16
	assert_that "$EXTRA < 10" "extra bytes when shuffled, where bytes are scarce"
}
