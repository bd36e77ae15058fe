# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: debug
# Verified load while allocations fail, and while a CPU comes and goes.

# shellcheck source=scripts/tests/vm/faults.sh
. "$ROOT/scripts/tests/vm/faults.sh"
# shellcheck source=scripts/tests/vm/memory.sh
. "$ROOT/scripts/tests/vm/memory.sh"
# shellcheck source=scripts/tests/vm/model.sh
. "$ROOT/scripts/tests/vm/model.sh"

FAILURES=/sys/kernel/debug/fail

test_allocations_fail_under_load() {
	local kind

	trap 'fail_allocations 0' EXIT
	fail_allocations 30
	# Each failure counts this down.
	for kind in "$FAILURES"{slab,_page_alloc}; do
		echo 1000000000 >"$kind/times"
	done
	watched run_model_on_slow_origin 30
	for kind in "$FAILURES"{slab,_page_alloc}; do
		assert_that "$(<"$kind/times") < 1000000000 - 100" "the count of ${kind##*/}"
	done
}

# Its requests may not wait, so each bio that cannot be had sends one to a worker.
test_allocations_fail_under_io_uring() {
	local mode

	trap 'fail_allocations 0' EXIT
	slow_origin 8 1
	create_cache 1M
	fail_allocations 30
	for mode in writethrough writeback writearound; do
		put mode $mode
		watched assert fio --name=uring --filename="$DEV" --direct=1 --ioengine=io_uring \
			--iodepth=8 --rw=randwrite --bsrange=512-128k --verify=crc32c \
			--verify_state_save=0 --randseed=$((SEED + ${#mode})) --minimal
	done
}

cycle_cpu() {
	set_cpu 0
	nap 0.3
	set_cpu 1
	nap 0.3
	echo >>"$TMP/cpu-cycles"
}

test_cpu_comes_and_goes_under_load() {
	trap 'set_cpu 1' EXIT
	in_background cycle_cpu
	watched run_model_on_slow_origin 30
	stop_background
	assert_that "$(wc -l <"$TMP/cpu-cycles") >= 3" "number of times that the CPU went"
}
