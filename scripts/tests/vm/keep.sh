# shellcheck shell=bash
# usually: debug
# Keeping the cache across a reload, listing it and warming it.

# usually: debug oldest newest
test_reload_keeps_it_when_asked() {
	local printed

	exact_counts
	null_origin 4
	blkio "$ORIGIN" write 0 4M 1
	LENGTH=2049 create_writeback 2M shards 2
	blkio "$DEV" read 0 1049088 write 0 4K 2
	reload_cache 3M keep_cache 1 policy lru
	assert_settings policy=lru mode=writethrough cache_size=3145728 shards=2
	assert_stats cached_blocks=257 read_misses=257
	mark_origin
	assert blkio "$DEV" check 0 4K 2 check 4K 1020K 1
	assert_origin reads=0
	assert blkio "$DEV" check 1M 3M 1

	printed=$(dm table cache)
	dm reload cache --table "$printed"
	dm resume cache
	assert_stats cached_blocks=0
}

test_unused_table_leaves_the_cache_alone() {
	null_origin 4
	create_cache 1M keep_cache 1
	blkio "$DEV" write 0 64K 1
	cache_table 2M keep_cache 1
	dm reload cache --table "$TABLE"
	assert_contains "$(dm table --inactive cache)" " 2097152 " "the table that waits"
	dm clear cache
	assert_settings cache_size=1048576 stats/cached_blocks=16
	dm reload cache --table "$TABLE"
	assert dm remove cache
}

test_other_sectors_are_refused() {
	null_origin 4
	LENGTH=4096 create_cache 1M shards 2
	LENGTH=4096 OFFSET=8 cache_table 1M keep_cache 1
	assert_refused "Invalid argument" "keep_cache offset 0" dm reload cache --table "$TABLE"
	LENGTH=4088 cache_table 1M keep_cache 1
	assert_refused "Invalid argument" "keep_cache 4096" dm reload cache --table "$TABLE"
	cache_table 1M keep_cache 1 shards 4
	assert_refused "Invalid argument" "keep_cache shards 2" dm reload cache --table "$TABLE"
}

# usually: debug oldest newest
test_list_and_warm() {
	local cursor=0 lines=() first

	null_origin 8
	blkio "$ORIGIN" write 0 8M 1
	create_cache 8M shards 3 sequential_cutoff 64K
	mark_origin
	dm message cache 0 warm 0 8192 8201 1
	assert_origin read_sectors=8200
	assert_stats cached_blocks=1025 read_misses=0 readahead_blocks=0
	assert blkio "$DEV" check 4100K 4K 1 write 6M 512 2

	until [[ $cursor == end ]]; do
		dm message cache 0 list_blocks "$cursor" >"$TMP/answer"
		read -r first <"$TMP/answer"
		cursor=${first#next }
		mapfile -t -s 1 -O "${#lines[@]}" lines < <(busybox grep . "$TMP/answer")
	done
	assert_eq "$(printf '%s\n' "${lines[@]}" | busybox sort -n | busybox cut -d ' ' -f 1 | xargs)" \
		"$(echo {0..1023} 1025)" "the blocks listed"
	assert_eq "$(printf '%s\n' "${lines[@]}" | busybox sort -k 2n | busybox tail -n 1)" "1025 768" \
		"the hottest"

	bad_sectors +12000-12007
	assert_refused "Input/output error" "warm origin" dm message cache 0 warm 12000 8
	assert_refused "Invalid argument" "warm count allowed" dm message cache 0 warm 16383 2
	dm suspend cache
	assert_fails dm message cache 0 warm 0 8
	dm resume cache
}
