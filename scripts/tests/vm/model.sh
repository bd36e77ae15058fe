# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# tools/model.c has the rules. It prints its seed, which -s takes.

# run_model SECONDS DISK [OPTION...]: the run must also have done some of everything.
run_model() {
	local name count

	create_cache 512K mode writeback compress "${COMPRESS:-none}"
	assert model ${SEED:+-s "$SEED"} -t "$1" "${@:3}" "$DEV" "$SYS" "$2" >"$TMP/counts"
	while read -r name count; do
		echo "$name $count"
		[[ $name == seed ]] || assert_that "$count > 0" "number of $name"
	done <"$TMP/counts"
	for name in read_hits read_misses evictions written_back; do
		get "stats/$name"
		assert_that "$VALUE > 0" "$name"
	done
	assert_stats origin_errors=0
}

# null_blk moves the data at once and answers late. dm-delay adds a wait before
# the data moves, which shows up a flush that does not wait for its writes.
run_model_on_slow_origin() {
	local disk

	modprobe dm_delay
	null_origin 2 irqmode=2 completion_nsec=1000000 discard=1
	disk=$ORIGIN
	stack_origin delay delay 0 "$disk" 0 2
	run_model "$1" "$disk" "${@:2}"
}

# Its reads are long enough to bridge dirty and newer blocks, which this origin's prices favour.
test_slow_origin() {
	run_model_on_slow_origin 6
}

# Here zeroing reaches the cache as write-zeroes, not as plain writes.
test_origin_with_write_zeroes() {
	loop_origin 2M
	run_model 3 "$ORIGIN"
}

# A short run may never get to read a block that it has compressed, so each has its own seed.
test_with_compression() {
	local runs hits=0

	loop_origin 2M
	for ((runs = 0; runs < 10 && hits < 20; runs++)); do
		SEED=${SEED:+$((SEED + runs))} COMPRESS=lz4 run_model 4 "$ORIGIN" -z
		get stats/compressed_hits
		hits=$((hits + VALUE))
		assert_stats decompression_errors=0
		dm remove cache
	done
	echo "$hits hits on compressed blocks in $runs runs"
	assert_that "$hits >= 20" "hits on compressed blocks"
}

# usually: 6.12
test_notices_ignored_flushes() {
	loop_origin 2M
	create_cache 512K mode writeback unsafe_ignore_flush 1
	assert_fails model -t 60 "$DEV" "$SYS" "$ORIGIN"
	assert_contains "$OUTPUT" "origin after" "the complaint"
	assert_contains "$OUTPUT" "is stale" "the complaint"
}

# usually: 6.12
test_notices_stale_reads() {
	loop_origin 2M
	create_cache 512K mode writeback
	in_background blkio "$ORIGIN" write 1M 1M 0
	assert_fails model -r -t 60 "$DEV" "$SYS" "$ORIGIN"
	stop_background
	assert_contains "$OUTPUT" "read: sector" "the complaint"
	assert_contains "$OUTPUT" "is stale" "the complaint"
}
