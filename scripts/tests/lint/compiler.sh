# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

# build_silently KERNEL [MAKE_ARG...]: the VMs' own build, which has W=1. Warnings
# do not stop it, so any output at all is a failure.
build_silently() {
	local output

	scripts/vm/kernel "$1"
	output=$(scripts/vm/build-module "$1" "$1" "${@:2}" 2>&1) || fail "$output"
	assert_eq "$output" "" "the build's output"
}

# C=2 checks every file each time.
test_sparse_and_w1() {
	build_silently 6.12 C=2
}

test_w1_on_oldest() {
	build_silently 6.1
}

test_w1_on_newest() {
	build_silently newest
}
