# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: 6.12
# An origin on the guest's loopback, whose server is killed and comes back.

# shellcheck source=scripts/tests/stacks.sh
. "$ROOT/scripts/tests/stacks.sh"

PORT=10809

# serve connect|reconnect
serve() {
	qemu-nbd --bind 127.0.0.1 --port $PORT --export-name disk --format raw "$TMP/export" &
	server=$!
	nbd-link "$1" "$index" $PORT "$patience"
}

kill_server() {
	kill -KILL "$server"
	wait "$server" || true
}

# nbd_origin MEGABYTES PATIENCE: I/O waits that many seconds for the server's return.
nbd_origin() {
	modprobe nbd
	busybox ip link set lo up
	busybox truncate -s "$1M" "$TMP/export"
	index=0 patience=$2
	while [[ -e /sys/block/nbd$index/pid ]]; do
		index=$((index + 1))
	done
	serve connect
	use_origin /dev/nbd$index
}

# Go on with the server's file itself.
use_export() {
	kill_server
	use_origin "$(losetup --find --show "$TMP/export")"
}

outage_is_waited_for() {
	local churn

	nbd_origin 48 120
	create_small_cache
	start_filesystem ext4 "$CACHE_DEV"
	mark_origin
	churn_filesystem ext4 "$CACHE_DEV" &
	churn=$!
	until origin_count write_sectors && ((VALUE > 8192)); do
		kill -0 $churn
		nap 0.05
	done
	kill_server
	nap 2
	assert kill -0 $churn
	serve reconnect
	assert wait $churn
	remove_cache
	use_export
	check_filesystem ext4 "$ORIGIN"
}

outage_fails_requests() {
	nbd_origin 8 0
	blkio "$ORIGIN" write 4M 64K 3
	create_small_cache
	put dirty_expire_ms 3600000
	blkio "$DEV" write 512 256K 1

	kill_server
	assert blkio "$DEV" check 512 256K 1
	assert_fails blkio "$DEV" read 4M 64K
	assert_fails blkio "$DEV" write 1M 64K 2 flush
	assert_stat_is origin_errors "> 0"
	[[ $MODE != writeback ]] || assert_stats dirty_blocks=81

	serve reconnect
	await_stat dirty_blocks 0
	assert blkio "$DEV" check 4M 64K 3 same "$ORIGIN" 0 2M
	dm remove cache
	use_export
	assert blkio "$ORIGIN" check 512 256K 1
	[[ $MODE != writeback ]] || assert blkio "$ORIGIN" check 1M 64K 2
}

test_outage_is_waited_for() {
	in_both_modes outage_is_waited_for
}

test_outage_fails_requests() {
	in_both_modes outage_fails_requests
}
