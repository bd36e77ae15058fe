# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: 6.12
# A cache as a physical volume, under a logical volume and its snapshot.

# shellcheck source=scripts/tests/stacks.sh
. "$ROOT/scripts/tests/stacks.sh"

# on DEVICE COMMAND...: the cache and its origin look alike, so LVM may see only one.
on() {
	assert env LVM_SYSTEM_DIR="$TMP" lvm "$2" --devices "$1" "${@:3}"
}

snapshot_above() {
	modprobe dm_snapshot
	cat >"$TMP/lvm.conf" <<-EOF
		activation { udev_sync = 0 udev_rules = 0 monitoring = 0 use_mlockall = 0 reserved_memory = 0 }
		backup { backup = 0 archive = 0 }
	EOF
	loop_origin 96M
	create_small_cache
	on "$CACHE_DEV" vgcreate group "$CACHE_DEV"
	on "$CACHE_DEV" lvcreate --size 40M --name live group
	start_filesystem ext4 /dev/group/live
	on "$CACHE_DEV" lvcreate --snapshot --size 40M --name earlier group/live
	churn_filesystem ext4 /dev/group/live
	on "$CACHE_DEV" vgchange --activate n group
	remove_cache

	on "$ORIGIN" pvck "$ORIGIN"
	on "$ORIGIN" vgck group
	on "$ORIGIN" vgchange --activate y group
	check_filesystem ext4 /dev/group/live
	check_filesystem ext4 /dev/group/earlier old
	on "$ORIGIN" vgchange --activate n group
}

test_snapshot_above() {
	in_both_modes snapshot_above
}
