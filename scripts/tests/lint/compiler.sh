# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

# C=2 checks every file each time. A W=1 warning stops its object being made,
# but those of sparse and kernel-doc do not, so any output at all is a failure.
test_sparse_and_w1() {
	local output

	scripts/vm/kernel 6.12
	output=$(scripts/vm/build-module 6.12 lint W=1 C=2 KCFLAGS=-Werror 2>&1) || fail "$output"
	assert_eq "$output" "" "the build's output"
}
