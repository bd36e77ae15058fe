# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# MariaDB servers in the VM, each in a folder $TMP/NAME and on a socket beside it.

# sql NAME [OPTION...]: statements come from stdin.
sql() {
	mariadb --no-defaults --socket="$TMP/$1.socket" --skip-column-names --unbuffered "${@:2}"
}

# start_server NAME DEVICE: with the smallest buffer pool, so that the disk does the work.
start_server() {
	busybox mkdir -p "$TMP/$1"
	mount "$2" "$TMP/$1"
	busybox mkdir -p "$TMP/$1/data/bank"
	mariadbd --no-defaults --user=root --datadir="$TMP/$1/data" --socket="$TMP/$1.socket" \
		--skip-networking --skip-grant-tables --innodb-flush-method=O_DIRECT \
		--innodb-buffer-pool-size=6M --innodb-log-file-size=8M --innodb-log-buffer-size=2M \
		--innodb-stats-persistent=0 --innodb-buffer-pool-dump-at-shutdown=0 \
		--innodb-buffer-pool-load-at-startup=0 --key-buffer-size=1M \
		--aria-pagecache-buffer-size=1M &
	server=$!
	until [[ -S $TMP/$1.socket ]]; do
		kill -0 $server || fail "the server $1 did not start"
		nap 0.2
	done
}

# stop_server NAME: the last one started.
stop_server() {
	sql "$1" <<<"SHUTDOWN"
	assert wait "$server"
}

# create_accounts NAME COUNT: about 16 fit a page of 16K.
create_accounts() {
	sql "$1" bank <<-EOF
		CREATE TABLE accounts (id INT PRIMARY KEY, balance BIGINT, notes VARBINARY(900));
		CREATE TABLE transfers (id INT PRIMARY KEY);
		SET unique_checks = 0, foreign_key_checks = 0;
		INSERT INTO accounts SELECT seq, 0, REPEAT(MD5(seq), 28) FROM seq_1_to_$2;
	EOF
}
