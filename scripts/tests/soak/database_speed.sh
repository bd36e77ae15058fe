# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: 6.12
# Look-ups by key in a table four times the buffer pool, on a 1 ms disk.

# shellcheck source=scripts/tests/database/mariadb.sh
. "$ROOT/scripts/tests/database/mariadb.sh"

ACCOUNTS=24000
LOOK_UPS=2000

# Sets MICROSECONDS, by the server's clock, and checks the rows that it found.
look_up() {
	local intact

	mark_origin
	{ read -r intact && read -r MICROSECONDS; } < <(sql bank bank <<-EOF
		SET @start = SYSDATE(6);
		SELECT SUM(RIGHT(notes, 32) = MD5(id)) FROM seq_1_to_$LOOK_UPS STRAIGHT_JOIN accounts
			ON id = 1 + CRC32(seq + $RANDOM * $LOOK_UPS) % $ACCOUNTS;
		SELECT TIMESTAMPDIFF(MICROSECOND, @start, SYSDATE(6));
	EOF
	)
	assert_eq "$intact" $LOOK_UPS "the number of intact rows"
	origin_count reads
}

# The two take turns under one server, since the speed of an emulated CPU drifts.
compare() {
	local bare ratios=()

	for _ in 1 2 3; do
		dm reload cache --table "0 $ORIGIN_SECTORS linear $ORIGIN 0"
		dm resume cache
		look_up
		assert_that "$VALUE > $LOOK_UPS / 2" "reads of the bare origin"
		bare=$MICROSECONDS

		reload_cache 64M
		dd if="$TMP/bank/data/bank/accounts.ibd" of=/dev/null bs=1M iflag=direct status=none
		look_up
		assert_that "$VALUE < $LOOK_UPS / 100" "reads of the cached origin"
		ratios+=("$((bare / MICROSECONDS)).$((bare * 10 / MICROSECONDS % 10))")
	done
	report_part ok "database_speed: a warm cache is ${ratios[*]} times as fast ($SECONDS s)"
}

test_look_ups() {
	RANDOM=$SEED
	slow_origin 160 1
	create_cache 64M
	mkfs.ext4 -q -b 4096 -E lazy_itable_init=0 "$DEV"
	start_server bank "$DEV"
	create_accounts bank $ACCOUNTS
	sql bank bank <<<"FLUSH TABLES accounts FOR EXPORT"
	watched compare
	stop_server bank
}
