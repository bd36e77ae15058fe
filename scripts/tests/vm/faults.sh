# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# dm-flakey and dm-dust under clean and dirty data, and a CPU that goes away.

# flakey_origin MEGABYTES: healthy for now. $DISK is what lies under it.
flakey_origin() {
	modprobe dm_flakey
	slow_origin "$1" 1
	DISK=$ORIGIN
	stack_origin faulty linear
}

# set_origin TARGET [ARGUMENT...]
set_origin() {
	dm reload faulty --table "0 $ORIGIN_SECTORS $1 $DISK 0 ${*:2}"
	dm resume --nolockfs faulty
}

# dust_origin MEGABYTES: only the debug kernel has dm-dust.
dust_origin() {
	[[ $KERNEL == debug ]] || skip "needs dm-dust"
	slow_origin "$1" 1
	DISK=$ORIGIN
	stack_origin faulty dust 512
	dm message faulty 0 quiet
	dm message faulty 0 enable
}

# add_dust SECTOR [WRITES]: it fails reads, and that many writes; the next one mends it.
add_dust() {
	dm message faulty 0 addbadblock "$@"
}

# assert_eio BLKIO_ARGUMENT...
assert_eio() {
	assert_fails blkio "$@"
	assert_contains "$OUTPUT" "Input/output error" "the error"
}

# survive_flakey [COMMAND...]: COMMAND runs while dirty data is stuck.
survive_flakey() {
	flakey_origin 8
	create_writeback 1M
	blkio "$DISK" write 0 3M 1 "$DEV" read 0 64K write 1049088 64K 2

	set_origin flakey 0 1
	assert blkio "$DEV" check 0 64K 1 check 1049088 64K 2
	assert_eio "$DEV" read 2M 64K
	assert_eio "$DEV" fua 8K 4K 3
	assert_eio "$DEV" flush
	"$@"
	assert_stats dirty_blocks=17

	# Neither the failed read nor the failed write has left anything behind.
	set_origin linear
	await_stat dirty_blocks 0
	assert blkio "$DEV" same "$DISK" 0 3M "$DISK" check 1M 512 1 check 1049088 64K 2
}

# survive_dust [COMMAND...]: COMMAND runs while there is dirty data on a bad sector.
survive_dust() {
	dust_origin 8
	create_writeback 1M
	blkio "$DISK" write 0 256K 1 "$DEV" read 128K 4K

	# Clean data outlives its sector, until it is dropped.
	add_dust 257
	assert blkio "$DEV" check 128K 4K 1
	put drop 1
	assert_eio "$DEV" read 128K 4K

	# Read-ahead and the rest of the block run into it, but the caller does not.
	assert blkio "$DEV" check 112K 4K 1 check 116K 4K 1 check 120K 4K 1 check 124K 4K 1 \
		check 128K 512 1 check 129K 3K 1

	# Dirty data is retried until the sector is mended.
	add_dust 258 2
	assert blkio "$DEV" write 129K 512 2 check 129K 512 2
	"$@"
	assert_eio "$DEV" read 128K 4K
	assert_eio "$DEV" flush
	await_stat dirty_blocks 0
	assert blkio "$ORIGIN" check 129K 512 2 check 128K 512 1
}

test_flakey() {
	survive_flakey
}

# usually: debug
test_dust() {
	survive_dust
}

# compress_text: with each algorithm, read more text than fits, until some comes from
# compressed blocks. Every switch discards those, so the switching pauses meanwhile.
compress_text() {
	local algorithm passes hits

	stop_background
	seq -f '%31.0f' 40960 >"$TMP/text"
	dd if="$TMP/text" of="$DISK" bs=1M seek=4 oflag=direct status=none
	for algorithm in lz4 zstd; do
		put compress $algorithm
		get stats/compressed_hits
		hits=$VALUE
		for ((passes = 0; VALUE == hits; passes++)); do
			assert_that "$passes < 50" "passes without a hit on a block that $algorithm compressed"
			dd if="$DEV" of="$TMP/read" bs=16K skip=256 count=80 iflag=direct status=none
			assert cmp "$TMP/text" "$TMP/read"
			get stats/compressed_hits
		done
		assert_stat_is compressed_bytes "> 0"
	done
	assert_stats decompression_errors=0
	in_background switch_compression
}

# Reads must work, to bring in something to compress.
compress_while_writes_fail() {
	set_origin flakey 0 1 1 error_writes
	compress_text
	assert_eio "$DEV" flush
}

test_flakey_while_compression_switches() {
	in_background switch_compression
	survive_flakey compress_while_writes_fail
	stop_background
}

# usually: debug
test_dust_while_compression_switches() {
	[[ $KERNEL == debug ]] || skip "needs dm-dust"
	in_background switch_compression
	survive_dust compress_text
	stop_background
}

test_compressed_blocks_over_a_failing_origin() {
	flakey_origin 4
	create_cache 1M compress lz4 policy fifo
	blkio "$DISK" write 0 4M 0
	read_until_cached 0 2M

	set_origin flakey 0 1
	assert blkio "$DEV" check 0 2M 0
	assert_eio "$DEV" write 516K 4K 3
	assert_eio "$DEV" read 516K 4K
	set_origin linear
	assert blkio "$DEV" same "$DISK" 0 4M
}

# set_cpu 0|1
set_cpu() {
	echo "$1" >/sys/devices/system/cpu/cpu1/online
}

test_cpu_offline() {
	slow_origin 4 1
	trap 'set_cpu 1' EXIT
	create_cache 1M mode writeback dirty_expire_ms 1000
	# This CPU has the counts, and the timer that is to write the data.
	busybox taskset 2 blkio "$DEV" write 0 64K 1 check 0 64K 1
	set_cpu 0
	assert_stats write_misses=16 read_hits=16
	await_stat dirty_blocks 0
	assert blkio "$ORIGIN" check 0 64K 1 "$DEV" write 0 2M 2 check 0 2M 2
	set_cpu 1
	assert busybox taskset 2 blkio "$DEV" check 0 2M 2 flush "$ORIGIN" check 0 2M 2
}
