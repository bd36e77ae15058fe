# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The VM's half of soak/database_crash.sh: one case for each of its two boots.

# shellcheck source=scripts/tests/database/mariadb.sh
. "$ROOT/scripts/tests/database/mariadb.sh"

ACCOUNTS=8000

# transfers [COUNT]: each prints its number once it is committed.
transfers() {
	local id

	RANDOM=$SEED
	for ((id = 1; id <= ${1:-1000000}; id++)); do
		echo "BEGIN;
			UPDATE accounts SET balance = balance - $id WHERE id = $((1 + RANDOM % ACCOUNTS));
			UPDATE accounts SET balance = balance + $id WHERE id = $((1 + RANDOM % ACCOUNTS));
			INSERT INTO transfers VALUES ($id);
			COMMIT;
			SELECT $id;"
	done
}

# open_bank NAME DISK [KEY VALUE...]: age must not do the work of a flush.
open_bank() {
	use_origin "$2"
	NAME=$1 create_cache 4M dirty_expire_ms 3600000 "${@:3}"
	start_server "$1" "$DEV"
	create_accounts "$1" "$ACCOUNTS"
}

work_for_ever() {
	local mode

	ACCOUNTS=100 open_bank unsafe /dev/vdc mode writeback
	put flush 1
	put dirty_background_ratio 60
	put unsafe_ignore_flush 1
	open_bank writethrough /dev/vda mode writethrough
	open_bank writeback /dev/vdb mode writeback

	ACCOUNTS=100 transfers 5 | sql unsafe bank >"$RESULTS/unsafe.committed"
	for mode in writethrough writeback; do
		transfers | sql $mode bank >"$RESULTS/$mode.committed" &
	done
	wait -n
	fail "a server, a client or the watcher of the counters has ended"
}

test_work_until_killed() {
	watched work_for_ever
}

# recover NAME DISK: sets LOST, the number of committed transfers that are missing.
recover() {
	local table committed found last

	start_server "$1" "$2"
	for table in accounts transfers; do
		assert_eq "$(sql "$1" bank <<<"CHECK TABLE $table EXTENDED" | cut -f 3-)" \
			$'status\tOK' "the check of $table"
	done
	assert_eq "$(sql "$1" bank <<<"SELECT SUM(balance), SUM(notes != REPEAT(MD5(id), 28))
		FROM accounts")" $'0\t0' "the sum of the balances, and the damaged rows"
	read -r found last < <(sql "$1" bank <<<"SELECT COUNT(*), IFNULL(MAX(id), 0) FROM transfers")
	assert_eq "$found" "$last" "the number of transfers up to the last"
	stop_server "$1"

	assert innochecksum "$TMP/$1/data/bank/accounts.ibd"
	umount "$TMP/$1"
	assert e2fsck -fn "$2"
	committed=$(wc -l <"$RESULTS/$1.committed")
	LOST=$((committed > found ? committed - found : 0))
}

test_recover_from_bare_disks() {
	recover writethrough /dev/vda
	assert_eq $LOST 0 "transfers lost in writethrough"
	recover writeback /dev/vdb
	assert_eq $LOST 0 "transfers lost in writeback"
	recover unsafe /dev/vdc
	assert_that "$LOST > 0" "transfers lost with flushes ignored"
}
