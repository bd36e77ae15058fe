# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The devices compared. make_NAME creates /dev/mapper/bench, over $origin.

# shellcheck disable=SC2034 # for measure
devices=(zero linear ramcache)
origin=/dev/ram0
origin_kb=$((512 * 1024))

# create TARGET ARGUMENT...
create() {
	dmsetup create bench --table "0 $((origin_kb * 2)) $*"
}

make_zero() { create zero; }
make_linear() { create linear $origin 0; }
make_ramcache() { create ramcache $origin 0 "${1:-64M}" 2 mode writeback; }
