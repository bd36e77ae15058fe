# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: many-cpus
# Sixteen CPUs on two nodes. Under emulation that shows correctness, not scaling.

give_memory_back() {
	echo 2 >/proc/sys/vm/drop_caches
	nap 1
}

test_verifying_load() {
	local cpus=(/sys/devices/system/cpu/cpu[0-9]*) nodes=(/sys/devices/system/node/node[0-9]*) pass

	assert_eq "${#cpus[@]} ${#nodes[@]}" "16 2" "the number of CPUs and nodes"
	slow_origin 16 1
	create_cache 4M mode writeback shards 16
	in_background next_choice policy
	in_background give_memory_back
	DEV=$DEV assert fio --minimal "$ROOT/scripts/tests/vm/verify.fio"

	# While data is dirty, a cache this small keeps its clean pages for the origin's driver.
	put mode writethrough
	for ((pass = 0; pass < 20; pass++)); do
		DEV=$DEV assert fio --minimal "$ROOT/scripts/tests/vm/verify.fio"
		get stats/reclaimed_blocks
		((!VALUE)) || break
	done
	stop_background
	assert blkio "$DEV" flush same "$ORIGIN" 0 9M
	assert_stat_is reclaimed_blocks "> 0"
}

# Everything fits and nothing expires, so only reclaim can have dirty data written.
# There is more clean data than the shrinker keeps for the origin's driver.
test_reclaim_meets_dirty_data() {
	local pass dirty

	slow_origin 256 1
	create_writeback 320M shards 16
	read_direct 256
	DEV=$DEV assert fio --minimal "$ROOT/scripts/tests/vm/verify.fio"
	assert_stats written_back=0 reclaimed_blocks=0
	assert_stat_is dirty_blocks "> 2000"
	dirty=$VALUE

	# Whatever is written beyond that was dirtied while reclaim ran.
	in_background give_memory_back
	for ((pass = 0; pass < 10; pass++)); do
		DEV=$DEV assert fio --minimal "$ROOT/scripts/tests/vm/verify.fio"
		get stats/written_back
		((VALUE <= dirty)) || break
	done
	stop_background
	assert_stat_is written_back "> $dirty"
	assert_stat_is reclaimed_blocks "> 0"
	assert blkio "$DEV" flush same "$ORIGIN" 0 9M
}

test_model() {
	loop_origin 2M
	create_cache 512K mode writeback shards 16
	assert model -s "$SEED" -j 16 -t $((MINUTES * 4)) "$DEV" "$SYS" "$ORIGIN"
}
