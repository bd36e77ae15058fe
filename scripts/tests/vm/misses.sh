# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What a miss costs, and what happens when the origin fails it.

# usually: debug
test_concurrent_misses_cost_one_read() {
	exact_counts
	slow_origin 4 200
	blkio "$ORIGIN" write 0 64K 1
	create_cache 1M
	mark_origin
	assert blkio "$DEV" crowd 8K 4K 1
	assert_origin reads=1 read_sectors=8
	assert_stats read_misses=1 read_hits=15
}

# usually: debug
test_a_run_of_misses_is_one_read() {
	exact_counts
	null_origin 4
	create_cache 1M
	mark_origin
	blkio "$DEV" read 0 64K
	assert_origin reads=1 read_sectors=128
}

test_a_sector_brings_in_its_block() {
	exact_counts
	null_origin 4
	create_cache 1M
	mark_origin
	blkio "$DEV" read 4608 512 read 4K 4K
	assert_origin reads=1 read_sectors=8
	assert_stats read_misses=1 read_hits=1
}

# assert_eio BLKIO_STEP...
assert_eio() {
	assert_fails blkio "$DEV" "$@"
	assert_contains "$OUTPUT" "Input/output error" "the error"
}

test_read_error_is_not_cached() {
	exact_counts
	slow_origin 4 50
	blkio "$ORIGIN" write 0 64K 1
	create_cache 1M
	bad_sectors +16-23
	assert_eio read 8K 4K
	assert_stats origin_errors=1 cached_blocks=0
	assert_eio read 0 32K
	assert blkio "$DEV" crowd-eio 8K 4K
	bad_sectors -16-23
	assert blkio "$DEV" check 0 64K 1
}

test_failed_write_is_not_cached() {
	null_origin 4
	create_cache 1M
	blkio "$DEV" write 0 8K 1
	bad_sectors +8-23
	assert_eio write 4K 4K 2
	assert_eio write 8K 4K 2
	assert_stats origin_errors=2
	bad_sectors -8-23
	assert blkio "$DEV" check 0 8K 1 check 8K 4K 0
}

test_errors_pass_through() {
	null_origin 4
	create_cache 1M mode passthrough
	bad_sectors +0-7
	assert_eio read 0 4K
	assert_eio write 0 4K 1
}
