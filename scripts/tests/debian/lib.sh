# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For the tests that run in the Debian guest.

# shellcheck disable=SC2034 # for the tests
DISK=/dev/disk/by-id/virtio
export LVM_SUPPRESS_FD_WARNINGS=1

# below DEVICE: print the device that it rests on.
below() {
	local path

	path=$(realpath "$1")
	path=("/sys/block/${path##*/}"/slaves/*)
	echo "/dev/${path[0]##*/}"
}

# assert_pattern FILE...: each begins with the data kept in /root/pattern.
assert_pattern() {
	local file

	for file; do
		assert cmp -n 8M /root/pattern "$file"
	done
}
