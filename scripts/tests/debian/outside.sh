# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# On the host.

test_lintian() {
	local output

	output=$(lintian --allow-root --fail-on error,warning build/dm-ramcache-{dkms,tools}_*.deb 2>&1) ||
		fail "$output"
	assert_eq "$output" "" "lintian's output"
}

test_clone_runs_demo() {
	git clone -q "file://$ROOT" "$TMP/clone"
	make -C "$TMP/clone" demo >"$TMP/output"
	assert grep -E '^cache, warm .* 100\.00% +0$' "$TMP/output"
}
