# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug
# With one shard and no timer, each policy misses exactly as its textbook does.

# replay POLICY BLOCKS ACCESSES MISSES
replay() {
	create_cache "$(($2 * 4))K" policy "$1" shards 1 aging_interval_ms 0
	mark_origin
	blkio "$DEV" replay "$TMP/trace"
	echo "$1 with $2 blocks"
	assert_stats "read_misses=$4" "read_hits=$(($3 - $4))"
	assert_origin "reads=$4" "read_sectors=$(($4 * 8))"
	dm remove cache
}

# usually: debug 6.12
test_lirs_multi2() {
	local header row column replayed=

	exact_counts
	need_traces
	xz -dc "$TRACES/lirs_multi2.txt.xz" >"$TMP/trace"
	null_origin 32 memory_backed=0

	read -ra header <"$TRACES/misses.tsv"
	while read -ra row; do
		[[ ${row[0]} == lirs_multi2 ]] || continue
		for column in "${!header[@]}"; do
			[[ ${header[column]} =~ ^(lru|clock|fifo)$ ]] || continue
			replay "${header[column]}" "${row[2]}" "${row[1]}" "${row[column]}"
			replayed+=" ${header[column]}"
			# One replay is all that the debug kernel has time for.
			[[ $KERNEL != debug ]] || return 0
		done
	done <"$TRACES/misses.tsv"
	for column in lru clock fifo; do
		assert_contains "$replayed " " $column " "the policies replayed"
	done
}

# A hot set, a loop and a scan, so that the policies differ.
make_trace() {
	awk 'BEGIN {
		for (i = 0; i < 1200; i++) {
			seed = (seed * 75 + 74) % 65537
			print i % 3 == 0 ? seed % 30 : i % 3 == 1 ? 100 + i % 170 : 300 + seed % 500
		}
	}' >"$TMP/trace"
}

test_module_agrees_with_simulator() {
	local policy misses compared=0

	exact_counts
	make_trace
	"$ROOT/build/ramcache-sim" --policy all --blocks 96 --shards 2 --aging-interval 0 --csv \
		"$TMP/trace" >"$TMP/simulated"
	null_origin 4 memory_backed=0
	create_cache 384K shards 2 aging_interval_ms 0
	choices policy
	while IFS=, read -r policy _ _ misses _; do
		[[ " ${CHOICES[*]} " == *" $policy "* ]] || continue
		# auto would go on from what predictive and the shadows have learnt so far.
		[[ $policy != auto ]] || reload_cache 384K shards 2 aging_interval_ms 0
		put drop 1
		put policy "$policy"
		put reset_stats 1
		blkio "$DEV" replay "$TMP/trace"
		get stats/read_misses
		assert_eq "$VALUE" "$misses" "the misses of $policy"
		compared=$((compared + 1))
	done <"$TMP/simulated"
	assert_eq $compared ${#CHOICES[@]} "the number of policies compared"
}

# evict_after_a_pause POLICY INTERVAL: use all blocks, then all but block 10, then one more.
evict_after_a_pause() {
	reload_cache 256K policy "$1" aging_interval_ms "$2"
	blkio "$DEV" read 0 256K
	nap 1.5
	blkio "$DEV" read 0 40K read 44K 212K read 1M 4K
	put reset_stats 1
	blkio "$DEV" read 40K 4K
}

test_timer_changes_the_victim() {
	local policy

	exact_counts
	null_origin 4
	create_cache 256K
	for policy in nru aging; do
		evict_after_a_pause $policy 0
		assert_stats read_misses=0
		evict_after_a_pause $policy 500
		assert_stats read_misses=1
	done
}
