# shellcheck shell=bash
# vm: --memory 1024
# kernels: oldest newest
# The cache beside the page cache, on a machine of 1 GiB.

# The cache is quiet throughout, and a second backup reads again what the first has.
outlast_backups() {
	echo "$2" >/sys/kernel/mm/lru_gen/enabled
	other_disk 3072
	null_origin 256 memory_backed=0
	create_cache 256M
	read_direct 256
	read_direct 256
	read_buffered 3072
	read_buffered "$3"
	cached_megabytes
	record_figure "backup-$1" "$VALUE"
	assert_that "$VALUE >= 256 * 9 / 10" "MiB left"
}

test_backup_under_mglru() {
	outlast_backups mglru y 0
}

test_backups_under_the_classic_lru() {
	outlast_backups classic n 1024
}

test_new_cache_displaces_cold_page_cache() {
	other_disk 1024
	read_buffered 1024
	null_origin 256 memory_backed=0
	create_cache 256M
	read_direct 256
	read_direct 256
	cached_megabytes
	record_figure fill "$VALUE"
	assert_stats cached_blocks=65536
}

test_clean_cache_counts_as_available() {
	local before

	null_origin 512 memory_backed=0
	meminfo MemAvailable
	before=$VALUE
	create_cache 512M
	read_direct 512
	assert_stats cached_blocks=131072
	meminfo MemAvailable
	record_figure available $((before - VALUE))
	# It holds back a low watermark's worth of whatever is reclaimable.
	assert_that "$before - $VALUE <= 512 / 5" "MiB by which MemAvailable fell"

	# KReclaimable holds nothing back, so it shows exactly what is counted.
	meminfo KReclaimable
	before=$VALUE
	put min_size 128M
	meminfo KReclaimable
	assert_that "$before - $VALUE >= 126 && $before - $VALUE <= 134" "MiB taken by min_size"
	dm remove cache
	meminfo KReclaimable
	assert_that "$before - $VALUE >= 512 && $before - $VALUE <= 528" "MiB that were counted"
}

test_idle_cache_gives_way_to_busy_page_cache() {
	local pass

	other_disk 1024
	null_origin 640 memory_backed=0
	create_cache 640M
	read_direct 640
	meminfo MemTotal
	set -- $((VALUE - 640))
	for ((pass = 0; pass < 12; pass++)); do
		ORIGIN=$OTHER mark_origin
		read_buffered "$1"
		ORIGIN=$OTHER origin_count read_sectors
		((VALUE / 2048 > $1 / 10)) || break
	done
	assert_that "$VALUE / 2048 <= $1 / 10" "MiB of $1 that the page cache still misses"
	cached_megabytes
	assert_that "$VALUE > 256" "MiB left"
}

# Sets VALUE.
count_huge_pages() {
	echo 1 >/proc/sys/vm/drop_caches
	echo 1 >/proc/sys/vm/compact_memory
	echo 512 >/proc/sys/vm/nr_hugepages
	read -r VALUE </proc/sys/vm/nr_hugepages
	echo 0 >/proc/sys/vm/nr_hugepages
}

test_shrinking_frees_huge_pages() {
	local before

	exact_counts
	null_origin 640 memory_backed=0
	busybox seq 0 10 163839 >"$TMP/hot"
	count_huge_pages
	before=$VALUE
	create_cache 640M policy lru
	read_direct 640
	blkio "$DEV" replay "$TMP/hot"
	put cache_size 64M
	# Or asking for huge pages would reclaim the cache.
	put min_size 64M
	put reset_stats 1
	# Backwards, or in a shard that is a few blocks short each miss would cause the next.
	busybox seq 163830 -10 0 >"$TMP/hot"
	blkio "$DEV" replay "$TMP/hot"
	assert_stat_is read_hits "> 16384 * 9 / 10"
	count_huge_pages
	record_figure pinned $((2 * (before - VALUE)))
	assert_that "$before - $VALUE <= 64" "huge pages lost, of $before"
}

ask_the_shrinkers() {
	local i

	for ((i = 0; i < 20; i++)); do
		echo 2 >/proc/sys/vm/drop_caches
		nap 0.01
	done
}

# The reclaimer's stack is looked at every few milliseconds, and a wait lasted 100.
test_reclaim_does_not_wait_for_a_suspended_origin() {
	local stack sleeps=0 waits=0

	other_disk 1024
	null_origin 512 memory_backed=0
	stack_origin lower linear
	create_writeback 512M
	dd if=/dev/zero of="$DEV" bs=4M count=128 oflag=direct status=none
	dm suspend --nolockfs lower
	trap 'dm resume lower' EXIT
	read_buffered 512

	ask_the_shrinkers &
	while kill -0 $! 2>/dev/null; do
		IFS= read -rd '' stack 2>/dev/null <"/proc/$!/stack" || true
		[[ $stack != *select* && $stack != *poll* ]] || sleeps=$((sleeps + 1))
		# It may only have been preempted there.
		if [[ $stack == *dm_ramcache* && $stack == *do_shrink_slab* ]]; then
			[[ $(<"/proc/$!/wchan") != @(scan_|rc_)* ]] || waits=$((waits + 1))
		fi
		nap 0.003
	done
	assert_that "$sleeps > 0" "number of times that the reclaimer's stack was seen"
	record_figure waits "$waits"
	assert_eq "$waits" 0 "the number of times that it was seen waiting in the shrinker"
}
