# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: host
# MariaDB is killed with its VM, and recovers without the cache. See database/bank.sh.

BANKS=(writethrough writeback unsafe)

# boot CASE
boot() {
	local bank disks=()

	for bank in "${BANKS[@]}"; do
		disks+=(--disk "$TMP/$bank")
	done
	scripts/vm/run --results "$OUT" --pid-file "$TMP/pid" --timeout "$CASE_TIMEOUT" "${disks[@]}" -- \
		env SEED="$SEED" CASE_TIMEOUT="$CASE_TIMEOUT" scripts/tests/run-cases 6.12 "database/bank.$1"
}

# committed BANK
committed() {
	wc -l <"$OUT/$1.committed"
}

test_committed_transfers_survive() {
	local bank vm enough=$((300 + SEED % 200))

	# Deep enough for the summary not to count the guest's verdicts as well.
	OUT=$RESULTS/database
	mkdir "$OUT"
	for bank in "${BANKS[@]}"; do
		mkfs.ext4 -q -b 4096 -E lazy_itable_init=0,lazy_journal_init=0 "$TMP/$bank" 128M
		: >"$OUT/$bank.committed"
	done

	{ boot work_until_killed || true; } &
	vm=$!
	until (($(committed writethrough) >= enough && $(committed writeback) >= enough)); do
		kill -0 $vm || fail "the VM ended early"
		nap 0.2
	done
	kill -KILL "$(<"$TMP/pid")"
	wait $vm
	assert test ! -e "$OUT/verdicts"
	assert scripts/vm/check-log "$OUT/kernel.log"

	assert boot recover_from_bare_disks
	assert grep -q '^ok .*recover' "$OUT/verdicts"
	report_part ok "database_crash: killed after $(committed writethrough) commits in" \
		"writethrough and $(committed writeback) in writeback ($SECONDS s)"
}
