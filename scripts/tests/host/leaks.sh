# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kmemleak slows everything down, so these tests get a VM of their own.

test_constructor() {
	assert scripts/vm/run --kernel debug --memory 512 --append kmemleak=on --results "$TMP" \
		--timeout 1200 -- env CASE_TIMEOUT=900 \
		scripts/tests/run-cases debug leaks/constructor.each_allocation_fails_once
	assert grep -q '^ok' "$TMP/verdicts"
}
