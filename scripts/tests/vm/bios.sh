# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Every shape of request, over every shape of origin.

# assert_limits LOGICAL PHYSICAL
assert_limits() {
	assert_settings "../queue/logical_block_size=$1" "../queue/physical_block_size=$2"
}

# Writes of odd sizes at odd places, onto blocks that are cached and are not.
odd_requests() {
	local layout=(
		check 0 512 1 check 512 512 2 check 1024 2560 1 check 3584 1024 3
		check 4608 5632 1 check 10K 21K 4 check 31K 34K 1 check 65K 512 5
		check 67072 3584 1 check 69K 7K 6 check 76K 52K 1
	)

	blkio "$ORIGIN" write 0 128K 1
	put drop 1
	assert blkio "$DEV" skew "$1" check 1536 512 1 check 7680 9K 1 \
		write 512 512 2 write 3584 1024 3 write 10K 21K 4 write 65K 512 5 write 69K 7K 6 \
		"${layout[@]}" "${layout[@]}" flush "$ORIGIN" "${layout[@]}"
}

test_partial_blocks_in_each_mode() {
	local mode

	null_origin 4
	create_cache 1M
	choices mode
	for mode in "${CHOICES[@]}"; do
		put mode "$mode"
		odd_requests 0
		odd_requests 1536
	done
}

test_larger_than_the_cache() {
	null_origin 16
	create_cache 256K
	assert blkio "$DEV" write 0 8M 1 check 0 8M 1 skew 512 write 1536 3M 2 \
		check 0 1536 1 check 1536 3M 2 check 3147264 4M 1 same "$ORIGIN" 0 8M
	get stats/cached_blocks
	assert_that "$VALUE <= 64" "cached blocks"
}

test_hits_and_misses_in_one_request() {
	exact_counts
	null_origin 4 irqmode=2 completion_nsec=10000000
	blkio "$ORIGIN" write 0 64K 1
	create_cache 1M shards 1
	blkio "$DEV" read 8K 8K read 40K 4K
	mark_origin
	assert blkio "$DEV" check 0 64K 1
	assert_stats read_hits=3 read_misses=16
	assert_origin reads=1 read_sectors=$((16 * 8))
}

test_flush_and_fua_reach_origin() {
	loop_origin 4M
	create_cache 1M
	mark_origin
	blkio "$DEV" write 0 4K 1
	assert_origin flushes=0
	blkio "$DEV" flush
	assert_origin flushes=1
	# A loop device has no FUA, so the block layer flushes after the write.
	assert blkio "$DEV" fua 4K 4K 2 check 4K 4K 2 "$ORIGIN" check 4K 4K 2
	assert_origin flushes=2
}

test_discard() {
	loop_origin 4M
	create_cache 1M
	blkio "$DEV" write 0 128K 1
	mark_origin
	assert blkio "$DEV" discard 16K 32K check 0 16K 1 check 16K 32K 0 check 48K 80K 1
	assert_origin discard_sectors=64
	assert blkio "$DEV" discard 66048 9K same "$ORIGIN" 0 128K \
		discard 0 4M check 0 128K 0
}

# discard_long SIZE: from 1M on, with dirty data on both sides of its start.
discard_long() {
	assert blkio "$DEV" write 1020K 8K 1 write 9M 4K 2 flush write 1020K 8K 3 \
		discard 1M "$1" check 1020K 4K 3 check 1M 4K 0 check 9M 4K 0 \
		flush "$ORIGIN" check 1020K 4K 3 check 1M 4K 0
}

# The first searches the index. The second is shorter than that, and looks up each block.
test_long_discard() {
	loop_origin 64M
	create_writeback 20M
	discard_long 60M
	blkio "$DEV" read 0 9M read 9M 9M
	discard_long 17M
}

test_write_zeroes() {
	local layout=(check 0 1536 1 check 1536 20K 0 check 22016 43520 1)

	loop_origin 4M
	create_cache 1M
	assert blkio "$DEV" write 0 64K 1 zeroes 1536 20K "${layout[@]}" "$ORIGIN" "${layout[@]}"
}

test_512e_origin() {
	use_origin /dev/vda
	create_cache 1M
	assert_limits 512 4096
	odd_requests 512
}

test_4kn_origin() {
	null_origin 4 blocksize=4096
	create_cache 1M
	assert_limits 4096 4096
	assert blkio "$ORIGIN" write 0 64K 1 "$DEV" check 4K 8K 1 write 8K 12K 2 \
		check 0 8K 1 check 8K 12K 2 same "$ORIGIN" 0 64K
	assert_fails blkio "$DEV" read 512 512
	assert_contains "$OUTPUT" "Invalid argument" "the error"
}

test_length_ends_inside_a_block() {
	exact_counts
	loop_origin $((1024 * 1024 + 1536))
	blkio "$ORIGIN" write 1020K 5632 1
	create_cache 256K
	mark_origin
	assert blkio "$DEV" check 1025K 512 1 check 1M 1536 1
	assert_origin read_sectors=3
	assert_stats read_misses=1 read_hits=1
	assert blkio "$DEV" write 1023K 2560 2 check 1020K 3K 1 check 1023K 2560 2 \
		same "$ORIGIN" 1020K 5632
}

# The sectors on either side of the table's range belong to someone else.
test_offset() {
	null_origin 4
	blkio "$ORIGIN" write 0 1M 1
	OFFSET=3 LENGTH=1001 create_cache 1M
	mark_origin
	assert blkio "$DEV" shift 1536 check 0 512512 1
	assert_origin read_sectors=1001
	assert blkio "$DEV" shift 1536 write 0 512512 2 check 0 512512 2 \
		"$ORIGIN" shift 0 check 0 1536 1 check 1536 512512 2 check 514048 8K 1
}

test_read_only_table() {
	null_origin 4
	blkio "$ORIGIN" write 0 16K 1
	cache_table 1M
	dm create cache --readonly --table "$TABLE"
	find_cache cache
	assert blkio "$DEV" check 0 16K 1 check 0 16K 1
	assert_stats read_misses=4 read_hits=4
	assert_fails blkio "$DEV" write 0 4K 2
	assert_contains "$OUTPUT" "Operation not permitted" "the error"
	assert blkio "$DEV" check 0 16K 1 "$ORIGIN" check 0 16K 1
}
