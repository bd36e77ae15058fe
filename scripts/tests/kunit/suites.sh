# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The suites run on insmod, which succeeds whatever they find.

test_all() {
	local kind name

	busybox dmesg -c >/dev/null
	insmod "$MODULE_DIR/dm-ramcache-test.ko"
	busybox dmesg >"$RESULTS/kunit.ktap"
	rmmod dm_ramcache_test

	awk -f "$ROOT/scripts/tests/kunit/ktap.awk" "$RESULTS/kunit.ktap" >"$TMP/verdicts"
	while read -r kind name; do
		report_part "$kind" "kunit.$name"
	done <"$TMP/verdicts"
	if grep -q '^FAIL' "$TMP/verdicts"; then
		fail "$(grep -vE '\] +ok [0-9]' "$RESULTS/kunit.ktap")"
	fi
}
