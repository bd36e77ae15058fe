# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: host
# Kernels and machines that the module is built for.

# build_cleanly KERNEL [MAKE_ARG...]: any output is a failure.
build_cleanly() {
	local output

	scripts/vm/kernel "$1"
	output=$(scripts/vm/build-module "$1" "strict-$1" W=1 KCFLAGS=-Werror "${@:2}" 2>&1) ||
		fail "$output"
	assert_eq "$(sed -E "/${EXPECTED_OUTPUT:-^$}/d" <<<"$output")" "" "the output for $1"
	assert test -s "build/strict-$1/dm-ramcache.ko"
}

# library_calls OBJECT: the compiler's arithmetic helpers, which the kernel mostly lacks.
library_calls() {
	nm --undefined-only "$1" | sed -nE '/ __(u?(div|mod|divmod)|mul)[dt]i[34]$/p'
}

# cross_build KERNEL MACHINE
cross_build() {
	local module=build/strict-$1/dm-ramcache.ko

	# No kernel was linked, so the list of its symbols is empty.
	EXPECTED_OUTPUT='^WARNING: modpost: (.* undefined!|suppressed .* unresolved symbol)' \
		build_cleanly "$1" KBUILD_MODPOST_WARN=1
	assert_contains "$(readelf --file-header "$module")" "$2" "the module's header"
	assert_eq "$(library_calls "$module")" "" "what is wanted from libgcc"
}

test_cloud_headers() {
	build_cleanly 6.12-cloud
}

test_rt_headers() {
	build_cleanly 6.12-rt
}

test_arm64() {
	cross_build arm64 AArch64
}

test_arm64_with_64k_pages() {
	cross_build arm64-64k AArch64
}

test_i386() {
	cross_build i386 80386

	gcc -m32 -x c -c -o "$TMP/divide.o" - <<<'long long f(long long a, long long b) { return a / b; }'
	assert_contains "$(library_calls "$TMP/divide.o")" __divdi3 "what a plain division wants"
}
