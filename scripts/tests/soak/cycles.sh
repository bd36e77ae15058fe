# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: 6.12 kmemleak
# Caches and the module come and go, and leave nothing behind. kmemleak does not
# see whole pages, and KASAN holds freed memory back, so free memory is counted
# on the stock kernel.

# shellcheck source=scripts/tests/vm/lifecycle.sh
. "$ROOT/scripts/tests/vm/lifecycle.sh"

# Half of what one page lost in each of 1,000 cycles would come to.
TOLERANCE_KB=2000

# Each policy, in turn with each mode.
prepare_cycles() {
	local modes i

	null_origin 1
	create_cache 256K
	choices mode
	modes=("${CHOICES[@]}")
	choices policy
	dm remove cache
	for i in "${!CHOICES[@]}"; do
		tables+=("$ORIGIN 0 256K 4 policy ${CHOICES[i]} mode ${modes[(SEED + i) % ${#modes[@]}]}")
	done
}

# cycles COUNT
cycles() {
	assert cycle "$1" "$ORIGIN_SECTORS" "${tables[@]}"
}

# Sets FREE_KB. MemFree leaves out the pages on each CPU's own list.
count_free_memory() {
	nap 2
	echo 3 >/proc/sys/vm/drop_caches
	nap 2
	echo 1 >/proc/sys/vm/stat_refresh
	FREE_KB=$(busybox awk '$1 == "nr_free_pages" || $1 == "count:" { pages += $2 }
		END { print pages * 4 }' /proc/zoneinfo)
}

reload_module() {
	busybox rmmod dm_ramcache
	"$@"
	busybox insmod "$MODULE_DIR/dm-ramcache.ko"
}

come_and_go() {
	cycles "$1"
	for _ in $(seq "$2"); do
		reload_module
		cycles 1
	done
}

test_nothing_is_left_behind() {
	local before lost

	prepare_cycles
	if [[ $KERNEL == debug ]]; then
		come_and_go 1000 50
		reload_module assert_no_leaks
		return
	fi

	# The kernel's own caches grow at first.
	come_and_go 50 2
	count_free_memory
	before=$FREE_KB
	come_and_go 1000 50
	count_free_memory
	lost=$((before - FREE_KB))
	assert_that "$lost < $TOLERANCE_KB" "kilobytes lost"

	null_origin 4 memory_backed=0
	create_cache 4M min_size 4M
	blkio "$DEV" read 0 4M
	count_free_memory
	assert_that "$before - $lost - $FREE_KB >= $TOLERANCE_KB" "kilobytes seen of 1,024 pages held"
	report_part ok "cycles: free memory changed by $((-lost))K ($SECONDS s)"
}

test_sysfs_is_used_during_removal() {
	local cut_short=0

	prepare_cycles
	# The others are too short-lived for a whole look at their counters.
	null_origin 1
	NAME=lasting create_cache 256K
	in_background poke_sysfs
	for _ in {1..10}; do
		WATCH_MS=0 watched cycles 30
		read -r _ cut_short <"$TMP.watched"
		((cut_short == 0)) || break
	done
	stop_background
	assert_that "$cut_short > 0" "looks at sysfs that a removal cut short"
}
