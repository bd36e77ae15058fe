# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: 6.12
# ramcachectl beside LVM, whose volumes, lock and reloads are imitated with dmsetup.
# make test-debian has the real one.

LOCK=/run/lock/lvm/V_vg

# make_volume NAME DEVICE [OFFSET]: 2 MiB in the group "vg". Sets VOLUME_TABLE.
make_volume() {
	local uuid

	printf -v uuid 'LVM-%032d%032d' 1 $((++volumes))
	VOLUME_TABLE="0 4096 linear $2 ${3:-0}"
	dm create "vg-$1" --uuid "$uuid" --table "$VOLUME_TABLE"
	find_cache "vg-$1"
}
volumes=0

# reload_volume NAME TABLE
reload_volume() {
	dm reload "$1" --table "$2"
	dm resume "$1"
}

take_lock() {
	busybox mkdir -p ${LOCK%/*}
	exec {lock}>$LOCK
	flock "$lock"
}

release_lock() {
	flock --unlock "$lock"
	exec {lock}>&-
}

# until_lock_is_wanted PID
until_lock_is_wanted() {
	until [[ $(</proc/locks) == *"-> FLOCK"* ]]; do
		kill -0 "$1" || fail "it did not wait for LVM's lock"
		nap 0.1
	done
}

# until_listed TEXT
until_listed() {
	until [[ $(ctl list -n -o state,reason,cached_blocks web) == *$1* ]]; do
		nap 0.1
	done
	checked
}

test_inner_volumes_are_refused() {
	null_origin 8
	make_volume pvmove0 "$ORIGIN"
	make_volume moving "$DEV"
	make_volume raid_rimage_0 "$ORIGIN" 4096
	make_volume raid "$DEV"
	assert_says "is being moved by pvmove" ctl attach vg-moving --size 1M
	assert_says "is an inner part of /dev/mapper/vg-raid; cache the physical volume $ORIGIN " \
		ctl attach vg-raid_rimage_0 --size 1M
	assert_says "lies on another volume of its group" ctl attach vg-raid --size 1M
}

test_attach_waits_for_the_lock() {
	null_origin 8
	make_volume old "$ORIGIN"
	take_lock
	ctl attach vg-old --size 1M &
	until_lock_is_wanted $!
	dm rename vg-old vg-new
	assert test ! -e "$SYS"
	release_lock
	assert wait $!
	assert_eq "$(ctl list -n -o name)" vg-new "the cache"
}

test_cache_returns_warm() {
	local mirror

	null_origin 8
	make_volume pvmove0 "$ORIGIN"
	mirror=$DEV
	make_volume web "$ORIGIN"
	echo "web $DEV 1M attach" >"$TMP/tab"
	# The watcher leaves the test's process group.
	trap 'ctl stop --tab "$TMP/tab" web' EXIT

	# It takes over this cache, and lists its blocks before it reports anything.
	ctl attach vg-web --size 1M "$EXACT_COUNTS"
	ctl warm vg-web --length 68K
	ctl start --tab "$TMP/tab"

	reload_volume vg-web "0 4096 linear $mirror 0"
	until_listed "waiting*is being moved by pvmove"
	reload_volume vg-web "$VOLUME_TABLE"
	until_listed "ok* 17"

	ctl detach web
	until_listed "waiting*it was detached"
	ctl start --tab "$TMP/tab"
	assert_eq "$(ctl list -n -o name,attached web)" "vg-web yes" "the cache"
	ctl stop --tab "$TMP/tab"
	assert_eq "$(ctl list)" "" "the caches"
}

# start_web: the volume vg-web, and its line.
start_web() {
	null_origin 8
	make_volume web "$ORIGIN"
	echo "web $DEV 1M attach" >"$TMP/tab"
	trap 'ctl stop --tab "$TMP/tab" web' EXIT
	ctl start --tab "$TMP/tab"
}

test_killed_detach_does_not_keep_the_cache_away() {
	local row

	start_web
	take_lock
	"$ROOT/build/ramcachectl" detach web &
	until_lock_is_wanted $!
	kill $!
	wait $! || true
	release_lock
	reload_volume vg-web "$VOLUME_TABLE"
	until row=$(ctl list -n -o state,reason web) && [[ $row == ok* || $row == *detached* ]]; do
		nap 0.1
	done
	assert_eq "${row%% *}" ok "the state"
}

test_stop_takes_the_name_of_the_volume() {
	start_web
	assert ctl stop --tab "$TMP/tab" vg-web
	assert_eq "$(ctl list)" "" "the caches"

	ctl start --tab "$TMP/tab"
	ctl detach web
	assert_says "is waiting: " ctl flush web
	assert ctl stop --tab "$TMP/tab" "$DEV"
	assert_eq "$(ctl list)" "" "the caches"
}

# As at the shutdown after the edit.
test_stop_finds_a_cache_whose_line_has_got_attach() {
	null_origin 8
	make_volume web "$ORIGIN"
	echo "web $DEV 1M mode=writeback" >"$TMP/tab"
	ctl start --tab "$TMP/tab"
	echo "web $DEV 1M mode=writeback,attach" >"$TMP/tab"
	ctl stop --tab "$TMP/tab" --ignore-absent web
	assert_eq "$(ctl list)" "" "the caches"
}

test_stop_leaves_writeback() {
	null_origin 8
	echo "busy $ORIGIN 1M mode=writeback,dirty_expire_ms=99000" >"$TMP/tab"
	ctl start --tab "$TMP/tab"
	find_cache busy
	dm create upper --table "0 8 linear $DEV 4096"
	ctl stop --tab "$TMP/tab"
	blkio "$DEV" write 0 64K 1
	assert blkio "$ORIGIN" check 0 64K 1
	ctl start --tab "$TMP/tab"
	assert_settings mode=writeback

	ctl stop --tab "$TMP/tab"
	ctl set busy mode=passthrough
	ctl start --tab "$TMP/tab"
	assert_settings mode=passthrough
}

# usually: oldest newest
test_partitions_are_withdrawn() {
	loop_origin 8M --partscan
	# One partition of type 83, from sector 2048, of 4096 sectors.
	printf '\0\0\0\0\x83\0\0\0\0\x08\0\0\0\x10\0\0%48s\x55\xaa' '' | tr ' ' '\0' |
		busybox dd of="$ORIGIN" bs=446 seek=1 conv=fsync
	busybox blockdev --rereadpt "$ORIGIN"
	assert_says "name one, such as ${ORIGIN}p1" ctl create whole "$ORIGIN" --size 1M
	ctl create whole "$ORIGIN" --size 1M --force
	assert test ! -e "${ORIGIN}p1"
	ctl remove whole
	assert test -b "${ORIGIN}p1"
}
