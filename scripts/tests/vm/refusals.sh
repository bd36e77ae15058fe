# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug
# A refusal names the word at fault and what is allowed, and changes nothing.

EINVAL="Invalid argument"

# refuse_table WORDS ARGUMENTS: the ARGUMENTS follow the target's name.
refuse_table() {
	local disks=(/sys/block/*) after

	assert_refused "${ERROR:-$EINVAL}" "$1" \
		dm create refused --table "0 ${LENGTH:-2048} ramcache $2"
	after=(/sys/block/*)
	assert_eq "${after[*]}" "${disks[*]}" "the list of disks"
}

test_bad_options() {
	null_origin 4
	refuse_table "lur allowed lru clock fifo" "$ORIGIN 0 1M 2 policy lur"
	refuse_table "sideways allowed writethrough" "$ORIGIN 0 1M 2 mode sideways"
	refuse_table "colour allowed policy" "$ORIGIN 0 1M 2 colour red"
	refuse_table "max_age_ms soon allowed" "$ORIGIN 0 1M 2 max_age_ms soon"
	refuse_table "shards 99999999 allowed" "$ORIGIN 0 1M 2 shards 99999999"
	refuse_table '"4" allowed' "$ORIGIN 0 1M 4 policy lru"
	refuse_table '"policy" count 2,' "$ORIGIN 0 1M policy lru"
	refuse_table '"policy" value allowed' "$ORIGIN 0 1M 1 policy"
	refuse_table "cache_size" "$ORIGIN 0"
}

test_bad_sizes() {
	local size

	null_origin 4
	# Too small, more than the RAM, no such suffix, and 2^64 + 2^40.
	for size in 252K 64g 1T 12Q 16777217T; do
		refuse_table "$size allowed" "$ORIGIN 0 $size"
	done
}

# usually: debug oldest newest
test_over_long_input() {
	local options padding

	null_origin 4
	printf -v options ' min_size %d' {1..65}
	refuse_table "130 allowed 128" "$ORIGIN 0 1M 130$options"
	create_cache 1M policy fifo
	assert_refused "$EINVAL" "000000000000000000001 allowed" put max_age_ms 000000000000000000001
	# The first page of this is a valid command.
	printf -v padding '%5000s' ''
	assert_refused "$EINVAL" "policy long allowed" put policy "lru${padding}junk"
	assert_settings policy=fifo max_age_ms=0
}

# usually: debug oldest newest
test_range_past_the_end() {
	null_origin 4
	LENGTH=8193 refuse_table "8193 8192" "$ORIGIN 0 1M"
	LENGTH=8 refuse_table "8185 8192" "$ORIGIN 8185 1M"
	refuse_table "18446744073709551615" "$ORIGIN 18446744073709551615 1M"
	refuse_table "start allowed" "$ORIGIN start 1M"
}

# usually: debug oldest newest
test_zoned_origin() {
	null_origin 16 zoned=1 zone_size=4
	LENGTH=$ORIGIN_SECTORS refuse_table "zoned" "$ORIGIN 0 1M"
}

# usually: debug oldest newest
test_second_cache_over_the_same_sectors() {
	null_origin 4
	OFFSET=2048 LENGTH=2048 create_cache 1M
	ERROR="resource busy" refuse_table "${ORIGIN##*/} 2048 4095 allowed" "$ORIGIN 2048 1M"
	ERROR="resource busy" refuse_table "${ORIGIN##*/} 2048 4095 allowed" "$ORIGIN 1 1M"
	ERROR="resource busy" refuse_table "${ORIGIN##*/} 2048 4095 allowed" "$ORIGIN 4095 1M"

	# Neighbours are welcome, and so is a successor.
	NAME=below LENGTH=2048 create_cache 1M
	NAME=above OFFSET=4096 create_cache 1M
	dm remove cache
	NAME=successor OFFSET=2048 LENGTH=2048 create_cache 1M
	assert blkio "$DEV" write 0 4K 1 check 0 4K 1
}

test_bad_values_change_nothing() {
	local before

	null_origin 4
	create_cache 1M shards 1 max_age_ms 600000
	blkio "$DEV" write 0 16K 1
	before=$(dm table cache)

	assert_refused "$EINVAL" "lur allowed lru clock fifo" put policy lur
	assert_refused "$EINVAL" "write allowed writethrough" put mode write
	assert_refused "$EINVAL" "-1 allowed" put max_age_ms -1
	assert_refused "$EINVAL" "99999999999999999999 allowed" put max_age_ms 99999999999999999999
	assert_refused "$EINVAL" "10x allowed" put aging_interval_ms 10x
	assert_refused "$EINVAL" "everything allowed" put drop everything
	assert_refused "$EINVAL" "lur allowed lru" dm message cache 0 policy lur
	assert_refused "$EINVAL" "colour allowed policy" dm message cache 0 colour red
	assert_refused "$EINVAL" "policy" dm message cache 0 policy
	assert_refused "$EINVAL" "shards" dm message cache 0 shards 2
	assert_fails put shards 2
	cache_table 1M policy lur
	assert_refused "$EINVAL" "lur allowed" dm reload cache --table "$TABLE"

	assert_eq "$(dm table cache)" "$before" "the table"
	assert_stats cached_blocks=4
	assert blkio "$DEV" check 0 16K 1
}
