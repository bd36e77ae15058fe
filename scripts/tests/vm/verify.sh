# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Data survives mixed load through a cache far smaller than it.

verify_load() {
	DEV=$DEV assert fio --minimal ${SEED:+--randseed="$SEED"} "$ROOT/scripts/tests/vm/verify.fio"
}

# Or a stale block from the last pass would verify.
overwrite_and_verify() {
	blkio "$DEV" write 0 9M 1
	verify_load
}

test_each_mode_while_policies_switch() {
	local mode modes

	null_origin 16
	create_cache 256K
	choices mode
	modes=("${CHOICES[@]}")
	for mode in "${modes[@]}"; do
		put mode "$mode"
		put reset_stats 1
		in_background next_choice policy
		until_switched policy overwrite_and_verify
		stop_background
		if [[ $mode == passthrough ]]; then
			assert_stats read_hits=0 cached_blocks=0
		else
			get stats/read_hits
			assert_that "$VALUE > 0" "hits in $mode"
			get stats/evictions
			assert_that "$VALUE > 0" "evictions in $mode"
		fi
		put mode writethrough
		assert blkio "$DEV" same "$ORIGIN" 0 9M
	done
}

drop_all() {
	put drop 1
	nap 0.2
}

test_while_modes_and_policies_switch() {
	slow_origin 16 1
	create_cache 1M shards 2
	in_background next_choice policy
	in_background next_choice mode
	in_background drop_all
	until_switched policy overwrite_and_verify
	until_switched mode overwrite_and_verify
	stop_background
}

test_overlapping_requests_agree_with_origin() {
	slow_origin 4 1
	create_cache 256K
	assert blkio "$DEV" overlap "$ORIGIN" 1M
	put mode writearound
	assert blkio "$DEV" overlap "$ORIGIN" 1M
}
