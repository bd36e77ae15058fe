# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: host
# Each patch in planted/ puts a bug into the module, which the tests that it names must catch.
# PLANTED is a pattern for the names of those to try.

# caught_by TEST...: a run that fails for want of a VM or of a module has caught nothing.
caught_by() {
	KERNELS=debug CASE_TIMEOUT=300 scripts/tests/run "$@" >"$TMP/output" 2>&1 && return 1
	grep -qE '^FAIL +debug +[a-z0-9_-]+\.|the kernel complained' "$TMP/output"
}

test_each_is_caught() {
	local patch name tests

	mkdir "$TMP/tree"
	cp -a Makefile Kbuild kmod kunit_tests scripts "$TMP/tree"
	cd "$TMP/tree" || exit
	for patch in scripts/tests/planted/${PLANTED:-*}.patch; do
		name=planted.$(basename "$patch" .patch)
		read -ra tests < <(sed -n 's/^Caught by: //p' "$patch")
		assert patch -s -p1 --no-backup-if-mismatch -i "$patch"
		scripts/vm/build-module debug
		if caught_by "${tests[@]}"; then
			report_part ok "$name"
		else
			report_part FAIL "$name: not caught by ${tests[*]}"
		fi
		patch -s -p1 --no-backup-if-mismatch -R -i "$patch"
	done
}
