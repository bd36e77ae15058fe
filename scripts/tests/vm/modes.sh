# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug 6.12
# What each mode keeps, and that the counters say so.

test_writethrough() {
	exact_counts
	null_origin 4
	create_cache 1M mode writethrough
	mark_origin
	assert blkio "$DEV" write 0 16K 1 write 8K 16K 2 check 0 8K 1 check 8K 16K 2
	assert_stats write_misses=6 write_hits=2 write_bypassed=0 read_hits=6 read_misses=0 \
		cached_blocks=6 dirty_blocks=0
	assert_origin write_sectors=64 reads=0
}

test_writearound() {
	exact_counts
	null_origin 4
	create_cache 1M mode writearound
	blkio "$DEV" write 0 16K 1
	assert_stats cached_blocks=0
	assert blkio "$DEV" check 0 16K 1 write 0 4K 2
	assert_stats cached_blocks=3
	mark_origin
	assert blkio "$DEV" check 0 4K 2 check 4K 12K 1
	assert_origin read_sectors=8
	assert_stats read_misses=5 read_hits=3
}

test_passthrough() {
	null_origin 4
	create_cache 1M
	blkio "$DEV" write 0 16K 1
	put mode passthrough
	put reset_stats 1
	assert_stats cached_blocks=0
	mark_origin
	assert blkio "$DEV" check 0 16K 1 write 0 8K 2
	assert_stats read_bypassed=4 write_bypassed=2 read_hits=0 read_misses=0 \
		write_hits=0 write_misses=0 cached_blocks=0
	assert_origin read_sectors=32 write_sectors=16
	put mode writethrough
	assert blkio "$DEV" check 0 8K 2 check 8K 8K 1
}

test_policy_switch_keeps_data() {
	local policy

	exact_counts
	null_origin 4
	create_cache 1M
	blkio "$DEV" write 0 128K 1
	mark_origin
	choices policy
	for policy in "${CHOICES[@]}" "${CHOICES[0]}"; do
		put policy "$policy"
		assert blkio "$DEV" check 0 128K 1
		assert_stats cached_blocks=32 read_misses=0
	done
	assert_origin reads=0
}
