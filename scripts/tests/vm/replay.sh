# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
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

test_lirs_multi2() {
	local policies header row column replayed=

	need_traces
	xz -dc "$TRACES/lirs_multi2.txt.xz" >"$TMP/trace"
	null_origin 32 memory_backed=0
	create_cache 256K
	choices policy
	policies=" ${CHOICES[*]} "
	dm remove cache

	read -ra header <"$TRACES/misses.tsv"
	while read -ra row; do
		[[ ${row[0]} == lirs_multi2 ]] || continue
		for column in "${!header[@]}"; do
			[[ $policies == *" ${header[column]} "* ]] || continue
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
