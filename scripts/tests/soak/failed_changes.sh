# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: kmemleak
# A change of a setting under load, with its first allocation failing, then its second...

# shellcheck source=scripts/tests/vm/lifecycle.sh
. "$ROOT/scripts/tests/vm/lifecycle.sh"

# change_against_failures SETTING VALUE: each try takes full effect, or none.
change_against_failures() {
	local nth=0 left=0 refusals=0 old file arm status

	get "$1"
	old=$VALUE
	# Opened beforehand, so that the failures fall to the change itself.
	exec {file}>"$SYS/$1" {arm}>/proc/self/fail-nth
	while ((left == 0)); do
		put "$1" "$old"
		status=0
		echo $((++nth)) >&$arm
		echo "$2" >&$file || status=1
		read -r left </proc/self/fail-nth || true
		echo 0 >&$arm
		if ((status)); then
			refusals=$((refusals + 1))
			assert_settings "$1=$old"
		else
			assert_settings "$1=$2"
		fi
	done
	exec {file}>&- {arm}>&-
	assert_that "$refusals > 3" "refusals to change $1"
}

change_all() {
	change_against_failures cache_size 262144
	change_against_failures keep_estimates 1
	change_against_failures policy arc
}

test_each_allocation_fails_once() {
	local slab=/sys/kernel/debug/failslab

	echo 0 >$slab/verbose
	echo N >$slab/ignore-gfp-wait
	slow_origin 4 20
	create_cache 512K mode writeback policy lru shards 2 keep_estimates 0
	in_background write_and_check
	WATCH_MS=2000 watched change_all
	stop_background
	assert_contains "$(busybox dmesg)" "did not take effect: out of memory" "the log"
	dm remove cache
	assert blkio "$ORIGIN" check 512 384K "$(<"$TMP/rounds")"
	assert_no_leaks
}
