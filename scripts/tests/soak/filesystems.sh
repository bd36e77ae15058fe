# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: 6.12
# File systems on a cache, checked afterwards on the bare origin.

# shellcheck source=scripts/tests/stacks.sh
. "$ROOT/scripts/tests/stacks.sh"

# on_cache TYPE MEGABYTES
on_cache() {
	null_origin "$2" irqmode=2 completion_nsec=1000000 discard=1
	create_small_cache
	use_filesystem "$1" "$CACHE_DEV"
	remove_cache
	check_filesystem "$1" "$ORIGIN"
}

test_ext4() {
	in_both_modes on_cache ext4 48
}

test_xfs() {
	in_both_modes on_cache xfs 300
}

test_btrfs() {
	in_both_modes on_cache btrfs 256
}
