# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For the soak tests that put real file systems and volume managers on a cache.

# shellcheck source=scripts/tests/vm/verify.sh
. "$ROOT/scripts/tests/vm/verify.sh"

PATH=$PATH:$GUEST_TOOLS/sbin:$GUEST_TOOLS/bin:$GUEST_TOOLS/usr/sbin
MNT=$TMP/mnt
FILES=$TMP/files
RANDOM=$SEED

# in_both_modes COMMAND...: run it with $MODE set, each time from nothing.
in_both_modes() {
	for MODE in writethrough writeback; do
		echo "In $MODE:"
		busybox mkdir -p "$MNT"
		watched "$@"
		clean_up_guest
	done
}

# Far smaller than the data.
create_small_cache() {
	create_cache 2M mode "$MODE"
	# shellcheck disable=SC2034 # for the tests
	CACHE_DEV=$DEV
}

# Having checked that it did its work.
remove_cache() {
	find_cache cache
	assert_stat_is read_hits "> 0"
	assert_stat_is evictions "> 0"
	[[ $MODE != writeback ]] || assert_stat_is written_back "> 0"
	dm remove cache
}

# start_filesystem TYPE DEVICE: leaves it on $MNT, with $FILES as "old".
start_filesystem() {
	local i

	busybox mkdir "$FILES"
	for i in 1 2 3; do
		head -c $((RANDOM * 40)) /dev/urandom >"$FILES/$i"
	done
	cp -r "$ROOT/scripts/vm" "$FILES"

	"mkfs.$1" -q "$2"
	mount -t "$1" "$2" "$MNT"
	cp -r "$FILES" "$MNT/old"
	sync -f "$MNT"
}

# churn_filesystem TYPE DEVICE [COMMAND...]: replace "old" with "new", run COMMAND
# beside O_DIRECT load on a file, and unmount.
churn_filesystem() {
	local beside

	busybox rm -r "$MNT/old"
	sync -f "$MNT"
	"${@:3}" &
	beside=$!
	cp -r "$FILES" "$MNT/new"
	busybox fallocate -l 9437184 "$MNT/direct"
	DEV=$MNT/direct verify_load
	assert wait $beside
	cp "$MNT/direct" "$TMP/direct"
	umount "$MNT"
	compare_files "$1" "$2" new
}

# compare_files TYPE DEVICE old|new
compare_files() {
	mount -t "$1" -o ro "$2" "$MNT"
	assert diff -r "$FILES" "$MNT/$3"
	[[ $3 == old ]] || assert cmp "$TMP/direct" "$MNT/direct"
	umount "$MNT"
}

# run_verifier TYPE DEVICE
run_verifier() {
	case $1 in
	ext4) e2fsck -fn "$2" ;;
	xfs) xfs_repair -n "$2" ;;
	btrfs) btrfs check --check-data-csum "$2" ;;
	esac
}

# check_filesystem TYPE DEVICE [old]
check_filesystem() {
	assert run_verifier "$1" "$2"
	compare_files "$1" "$2" "${3:-new}"
}

# use_filesystem TYPE DEVICE: all of the above that goes through DEVICE, with fstrim.
use_filesystem() {
	start_filesystem "$@"
	mark_origin
	churn_filesystem "$@" fstrim "$MNT"
	origin_count discard_sectors
	assert_that "$VALUE > 0" "sectors that fstrim discarded on the origin"
}
