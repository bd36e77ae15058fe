# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# io.max on the origin. A throttled group is held to almost nothing, and the test
# goes by what has ended while its I/O has not, rather than by the clock.

CGROUPS=/sys/fs/cgroup

# new_group LIMITS: sets GROUP.
new_group() {
	[[ -e $CGROUPS/cgroup.procs ]] || busybox mount -t cgroup2 cgroup2 $CGROUPS
	echo '+io +memory' >$CGROUPS/cgroup.subtree_control
	GROUP=$CGROUPS/${TMP##*/}
	busybox mkdir -p "$GROUP"
	limit_group "$1"
	trap 'limit_group "rbps=max wbps=max"' EXIT
}

limit_group() {
	read -r NUMBER <"/sys/block/${ORIGIN##*/}/dev"
	echo "$NUMBER $1" >"$GROUP/io.max"
}

in_group() {
	(echo 0 >"$GROUP/cgroup.procs" && exec "$@")
}

# charged KEY: sets VALUE, from the group's io.stat for the origin.
charged() {
	VALUE=0
	[[ ! $(busybox grep "^$NUMBER " "$GROUP/io.stat") =~ $1=([0-9]+) ]] || VALUE=${BASH_REMATCH[1]}
}

# Waits for a request of the last background job to be under way in the cache.
await_request() {
	local reads=0 writes=0

	THROTTLED=$!
	until ((reads + writes)); do
		nap 0.1
		read -r reads writes <"${SYS%/*}/inflight"
	done
	nap 0.2
}

# Here the page cache's workers submit the writes.
test_buffered_writes_are_charged() {
	local mode fd

	null_origin 8
	new_group wbps=1000000000
	create_cache 4M
	exec {fd}<"$DEV"
	for mode in passthrough writethrough; do
		put mode $mode
		charged wbytes
		set -- "$VALUE"
		in_group dd if=/dev/zero of="$DEV" bs=1M count=4 status=none
		blockdev --flushbufs "$DEV"
		charged wbytes
		assert_that "$VALUE - $1 >= 4 << 20" "bytes charged in $mode"
	done
	exec {fd}<&-
}

test_flush_passes_a_throttled_rewrite() {
	null_origin 8
	new_group wbps=1024
	create_writeback 4M
	blkio "$DEV" write 0 1M 1
	in_group blkio "$DEV" fua 0 1M 2 &
	await_request
	assert timeout 60 blkio "$DEV" write 2M 4K 3 flush "$ORIGIN" check 2M 4K 3
	assert kill -0 "$THROTTLED"
	limit_group wbps=max
	wait
	assert blkio "$DEV" check 0 1M 2 "$ORIGIN" check 0 1M 2
}

test_others_pass_a_throttled_read_ahead() {
	local ahead

	null_origin 16
	blkio "$ORIGIN" write 0 4M 1
	new_group rbps=1000000000
	create_cache 16M
	in_group blkio "$DEV" read 0 128K read 128K 128K
	limit_group rbps=1024
	in_group blkio "$DEV" read 256K 128K &
	await_request
	assert_stat_is cached_blocks "> 96 + 4"

	assert timeout 60 blkio "$DEV" check 388K 4K 1 check 260K 4K 1 write 392K 4K 2
	assert kill -0 "$THROTTLED"
	assert_stats readahead_blocks=0
	limit_group rbps=max
	wait
	until get stats/readahead_blocks && ((VALUE)); do
		nap 0.05
	done
	ahead=$VALUE
	assert blkio "$DEV" check 392K 4K 2 check 396K 4K 1
	charged rbytes
	assert_that "$VALUE >= (96 + $ahead) << 12" "bytes charged, with the read-ahead"
}
