# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: 6.12
# Look-ups by key in a table of text one and a half times the cache, on a 1 ms disk.

# shellcheck source=scripts/tests/database/mariadb.sh
. "$ROOT/scripts/tests/database/mariadb.sh"

LOOK_UPS=4000

# The text is the kernel's manual, in rows of 900 bytes.
create_texts() {
	find "$KERNEL_SOURCE/Documentation" -name '*.rst' -size +8k -exec cat {} + |
		tr '\\\n\t' '   ' | fold -b -w 900 >"$TMP/text"
	sql bank bank <<-EOF
		CREATE TABLE texts (id INT PRIMARY KEY AUTO_INCREMENT, body VARBINARY(900));
		LOAD DATA INFILE '$TMP/text' INTO TABLE texts (body);
		FLUSH TABLES texts FOR EXPORT;
	EOF
	ROWS=$(sql bank bank <<<"SELECT COUNT(*) FROM texts")
}

# look_up ROUND: sets VALUE to the origin's reads, and SUM to a checksum of the rows.
look_up() {
	mark_origin
	SUM=$(sql bank bank <<<"SELECT SUM(CRC32(body)) FROM seq_1_to_$LOOK_UPS STRAIGHT_JOIN texts
		ON id = 1 + CRC32(MD5(seq + $1 * $LOOK_UPS)) % $ROWS")
	origin_count reads
}

test_origin_reads_are_halved() {
	local algorithm size plain_sum
	local -A reads

	slow_origin 160 1
	create_cache 64M
	mkfs.ext4 -q -b 4096 -E lazy_itable_init=0 "$DEV"
	start_server bank "$DEV"
	create_texts

	size=$(sql bank <<<"ANALYZE TABLE bank.texts; SELECT data_length FROM information_schema.tables
		WHERE table_name = 'texts'" | tail -n 1)
	for algorithm in none lz4 zstd; do
		reload_cache $((size * 2 / 3 / 4096 * 4096)) compress $algorithm
		look_up 1
		look_up 2
		look_up 3
		reads[$algorithm]=$VALUE
		assert_eq "$SUM" "${plain_sum:=$SUM}" "the checksum with $algorithm"
	done
	report_part ok "database_compress: a table of $((size >> 20)) MiB took ${reads[none]} origin \
reads, ${reads[lz4]} with lz4 and ${reads[zstd]} with zstd"
	assert_that "2 * ${reads[lz4]} <= ${reads[none]} && 2 * ${reads[zstd]} <= ${reads[none]}" \
		"origin reads"
	stop_server bank
}
