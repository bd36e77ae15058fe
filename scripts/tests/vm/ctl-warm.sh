# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: 6.12
# ramcachectl warm and save, and the option warm of ramcachetab.

FIXTURE=scripts/tests/fixtures/saved-list-v1.gz

# read_blocks BLOCK...
read_blocks() {
	printf '%s\n' "$@" >"$TMP/blocks"
	blkio "$DEV" replay "$TMP/blocks"
}

# assert_cached BLOCK...: these, and no others.
assert_cached() {
	assert_stats cached_blocks=$#
	put reset_stats 1
	read_blocks "$@"
	assert_stats read_hits=$#
}

# edit_list SED_SCRIPT: the fixture with that edit, in $TMP/list.
edit_list() {
	busybox zcat $FIXTURE | busybox sed "$1" | busybox gzip >"$TMP/list"
}

test_range_as_large_as_the_cache() {
	local policy

	null_origin 16
	create_cache 2M shards 4
	for policy in auto s3fifo lfu mru; do
		put policy $policy
		blkio "$DEV" read 8M 2M read 8M 2M read 8M 2M write 12M 512 1
		assert_eq "$(ctl warm cache --offset 1M --length 2M 2>&1)" \
			"read 2M; /dev/mapper/cache now holds 2M" "the output under $policy"
		mark_origin
		blkio "$DEV" read 1M 2M
		assert_origin reads=0
		put drop 1
	done
}

# Such a range touches one block more than the cache has, or overfills some shards.
test_unaligned_range_keeps_what_is_said_to_fit() {
	local shards offset said fits

	null_origin 16
	for shards in 1 7; do
		create_cache 2M shards $shards
		for offset in 512 20K 1M; do
			said=$(ctl warm cache --offset $offset --length 2M 2>&1) fits=2M
			[[ ! $said =~ first\ ([0-9]+[KM]?) ]] || fits=${BASH_REMATCH[1]}
			mark_origin
			blkio "$DEV" read $offset "$fits"
			assert_origin reads=0
			assert_stat_is cached_blocks "> 512 - $shards"
		done
		dm remove cache
	done
}

test_range_takes_the_place_of_cold_and_dirty_blocks() {
	exact_counts
	null_origin 16
	create_writeback 2M policy mru
	blkio "$DEV" write 8M 2M 1 read 9M 512K read 9M 512K
	ctl warm cache --length 1M
	mark_origin
	blkio "$DEV" read 0 1M read 9M 512K
	assert_origin reads=0
	assert blkio "$DEV" check 8M 2M 1
}

test_scattered_set_comes_back() {
	local i blocks=()

	for ((i = 0; i < 1000; i++)); do
		blocks+=($((i * 7919 % 16381)))
	done
	null_origin 64
	ctl create cache "$ORIGIN" --size 8M "$EXACT_COUNTS"
	find_cache cache
	read_blocks "${blocks[@]}"
	ctl save cache "$TMP/list"
	assert_eq "$(busybox stat -c %a "$TMP"/list*)" 600 "the mode"
	assert_stats cached_blocks=1000 read_misses=1000

	ctl remove cache
	ctl create renamed "$ORIGIN" --size 8M sequential_cutoff=4K
	find_cache renamed
	ctl warm renamed --from "$TMP/list" --dry-run
	assert_stats cached_blocks=0
	ctl warm renamed --from "$TMP/list"
	assert_stats read_misses=0
	assert_cached "${blocks[@]}"
}

test_hottest_first_and_merged() {
	exact_counts
	null_origin 8
	create_cache 2M
	blkio "$DEV" read 0 2M read 1M 256K read 1M 256K
	ctl save cache "$TMP/list"
	reload_cache 256K
	mark_origin
	assert_contains "$(ctl warm cache --from "$TMP/list" 2>&1)" "only the hottest 256K" "the output"
	origin_count reads
	assert_that "$VALUE <= 4" "requests for 64 blocks in a row"
	assert_cached {256..319}
}

test_version_1() {
	exact_counts
	null_origin 4
	LENGTH=8191 create_cache 1M
	ctl warm cache --from $FIXTURE
	assert_stats cached_blocks=7
	reload_cache 1M
	ctl warm cache --from $FIXTURE
	assert_cached 0 1 64 700 701 702 1023

	put drop 1
	edit_list 's/size 4096/size 16384/; s/^700/70/; s/^1023/255/'
	ctl warm cache --from "$TMP/list"
	assert_cached {0..7} {256..259} {280..291} {1020..1023}
}

test_large_block_of_a_list_ends_with_the_device() {
	exact_counts
	null_origin 4
	LENGTH=4104 create_cache 2M
	edit_list 's/size 4096/size 1048576/; s/blocks 7/blocks 1/; s/8191/4104/; 10s/.*/2 1/; 10q'
	ctl warm cache --from "$TMP/list"
	assert_cached 512
}

test_bad_lists_are_skipped() {
	local edit says

	null_origin 4
	create_cache 1M
	while IFS='|' read -r edit says; do
		edit_list "$edit"
		assert_says "$says" ctl warm cache --from "$TMP/list"
	done <<-'EOF'
		1s/1/2/|version 2
		s/size 4096/size 0/|damaged at line 2
		s/^1023/1024/|damaged at line 11
		s/^1023/18446744073709551616/|damaged at line 11
		$d|damaged at line 13
		$p|damaged at line 14
		s/blocks 7/blocks 1025/|is too large
		s/8191/8193/|a larger device
		s/name cache/name other/|another device
		s/offset 0/offset 8/|another device
	EOF

	busybox head -c -4 $FIXTURE >"$TMP/list"
	assert_says "cut short" ctl warm cache --from "$TMP/list"
	printf 1234 >>"$TMP/list"
	assert_says "fails its checksum" ctl warm cache --from "$TMP/list"
	busybox truncate -s 1G "$TMP/list"
	assert_says "too large" ctl warm cache --from "$TMP/list"
	assert_says "is not a list" ctl warm cache --from README.md
	busybox mkfifo "$TMP/fifo"
	assert_says "not a regular file" ctl warm cache --from "$TMP/fifo"
	assert_says "not a regular file" ctl save cache "$TMP/fifo"
	assert_stats cached_blocks=0
}

test_list_follows_the_content() {
	local uuid=0b5e3c1a-7d52-4c8e-9f30-6a1d2e4b8c77

	exact_counts
	loop_origin 4M
	mkswap -q -U $uuid "$ORIGIN"
	create_cache 1M
	read_blocks 5 9
	ctl save cache "$TMP/list"
	dm remove cache

	loop_origin 8M
	create_cache 1M
	assert_says "another device" ctl warm cache --from "$TMP/list"
	mkswap -q -U $uuid "$DEV"
	put drop 1
	ctl warm cache --from "$TMP/list"
	assert_cached 5 9
}

test_failed_save_keeps_the_old_list() {
	null_origin 4
	create_cache 1M
	busybox mkdir "$TMP/full"
	busybox mount -t tmpfs -o size=4k tmpfs "$TMP/full"
	echo old >"$TMP/full/list"
	assert_says "No space left" ctl save cache "$TMP/full/list"
	assert_eq "$(busybox cat "$TMP"/full/*)" old "what is in the folder"
}

# slow_warming FILE: a slow origin, and a list of every other block of it.
slow_warming() {
	local block

	null_origin 64 irqmode=2 completion_nsec=100000000 hw_queue_depth=512
	{
		busybox zcat $FIXTURE | busybox sed 's/blocks 7/blocks 8192/; s/8191/131072/; 9q'
		for ((block = 0; block < 16384; block += 2)); do
			echo "$block 1"
		done
	} | busybox gzip >"$1"
}

test_is_idle_and_shows_progress_until_stopped() {
	local warmer line

	slow_warming "$TMP/list"
	create_cache 64M
	exec 3< <(exec "$ROOT/build/ramcachectl" warm cache --from "$TMP/list" 2>&1)
	warmer=$!
	read -r line <&3
	assert_contains "$line" "of 32M read" "the progress"
	assert_eq "$(busybox ionice -p $warmer)" idle "the I/O class"
	kill $warmer
	wait $warmer || true
	assert_stat_is cached_blocks "> 0"
	assert_stat_is cached_blocks "< 8192"
}

# At full batches it would read 256 blocks for each of the other reader's.
test_gives_way_to_other_reads() {
	local reader warmer

	exact_counts
	slow_warming "$TMP/list"
	create_cache 64M
	printf '%s\n' {1..16383..2} >"$TMP/blocks"
	blkio "$DEV" replay "$TMP/blocks" &
	reader=$!
	"$ROOT/build/ramcachectl" warm cache --from "$TMP/list" 2>/dev/null &
	warmer=$!
	until get stats/cached_blocks && ((VALUE > 64)); do
		kill -0 $warmer
		nap 0.05
	done
	put reset_stats 1
	until get stats/read_misses && ((VALUE >= 20)); do
		nap 0.05
	done
	kill $reader $warmer
	wait $reader $warmer || true
	assert_stat_is cached_blocks "< 20 * 64"
}

test_suspend_cuts_in_and_warming_goes_on() {
	local warmer

	slow_warming "$TMP/list"
	create_cache 64M
	"$ROOT/build/ramcachectl" warm cache --from "$TMP/list" 2>/dev/null &
	warmer=$!
	until get stats/cached_blocks && ((VALUE)); do
		nap 0.05
	done
	dm suspend cache
	assert_stat_is cached_blocks "< 256"
	dm resume cache
	until get stats/cached_blocks && ((VALUE > 256)); do
		kill -0 $warmer
		nap 0.05
	done
	kill $warmer
	wait $warmer || true
}

# with_list_folder: sets LIST.
with_list_folder() {
	LIST=/var/lib/ramcache/cache.list
	busybox mount -t tmpfs tmpfs /var/lib
	trap 'busybox umount /var/lib' EXIT
}

test_option_warm() {
	with_list_folder
	null_origin 4
	echo "cache $ORIGIN 1M warm,$EXACT_COUNTS" >"$TMP/tab"
	ctl start --tab "$TMP/tab"
	find_cache cache
	read_blocks 3 30 300
	ctl stop --tab "$TMP/tab"

	ctl start --tab "$TMP/tab"
	find_cache cache
	await_stat cached_blocks 3
	assert_cached 3 30 300
	ctl stop --tab "$TMP/tab" --without-warm

	# As the units do it. A bad list is replaced.
	echo bad >$LIST
	ctl start --tab "$TMP/tab" --without-warm
	find_cache cache
	assert_says "is skipped" ctl auto-warm cache
	read_blocks 7
	ctl auto-save cache
	reload_cache 1M
	ctl auto-warm cache
	assert_cached 7
}

test_cold_cache_never_replaces_the_list() {
	exact_counts
	with_list_folder
	null_origin 4
	create_cache 1M
	read_blocks 1 3 5 7
	ctl auto-warm cache
	ctl auto-save cache
	busybox cp $LIST "$TMP/good"

	put drop 1
	assert_contains "$(ctl auto-save cache)" "is empty" "the output"
	reload_cache 1M
	read_blocks 100
	assert_contains "$(ctl auto-save cache)" "has not finished warming" "the output"
	bad_sectors +0-63
	assert_says "failed some of the reads" ctl auto-warm cache
	assert_contains "$(ctl auto-save cache)" "has not finished warming" "the output"
	assert busybox cmp $LIST "$TMP/good"

	bad_sectors -0-47
	assert_says "failed some of the reads" ctl auto-warm cache
	assert_contains "$(ctl auto-save cache)" "saved a list of 16K" "the output"
}
