# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: host
# libFuzzer with ASan and UBSan on the parsers, a second for each of $MINUTES.
# An input that fails is left beside the logs.

# fuzz NAME COMPILER_ARGUMENT...: starts from the files in $TMP.
fuzz() {
	local fuzzer=$TMP.fuzzer runs

	clang -std=gnu11 -O1 -g -fno-strict-aliasing -D_GNU_SOURCE -fsanitize=fuzzer,address,undefined \
		-fno-sanitize-recover=all -o "$fuzzer" "scripts/tests/fuzz/$1.c" "${@:2}"
	"$fuzzer" -seed="$SEED" -max_total_time="$MINUTES" -timeout=10 -max_len=8192 -verbosity=0 \
		-print_final_stats=1 -artifact_prefix="$RESULTS/$1-" "$TMP" 2>&1 | tee "$TMP.output"
	runs=$(sed -n 's/^stat::number_of_executed_units: *//p' "$TMP.output")
	assert_that "$runs > 100" "number of inputs"
	report_part ok "fuzz.$1: $runs inputs ($SECONDS s)"
}

test_table() {
	local name

	echo "/dev/sdb 8 256K" >"$TMP/plain"
	echo "8:16 0 2t 6 policy LRU mode writeback shards 16" >"$TMP/large"
	while read -r name; do
		echo "/dev/sdb 0 1G 2 $name 1" >"$TMP/$name"
	done < <(sed -n 's/^\t\t\.name = "\(.*\)",/\1/p' kmod/settings.c)
	fuzz table -include scripts/tests/fuzz/module_shim.h -iquote scripts/ctl -iquote scripts/common \
		-Wno-unused-value kmod/{apply,parse,table,settings}.c \
		build/sim/kmod/policy/{.,containers}/*.o
}

test_trace() {
	cp scripts/tests/host/sim-samples/* "$TMP"
	gzip --keep "$TMP/requests.txt"
	iconv -t UTF-16 "$TMP/msr.csv" >"$TMP/utf-16.csv"
	fuzz trace -iquote scripts/sim -iquote scripts/common scripts/sim/{lib,trace,trace/*}/*.c \
		scripts/common/*.c -larchive
}

test_ramcachetab() {
	cat >"$TMP/tab" <<-'EOF'
		# NAME DEVICE SIZE OPTIONS
		fast /dev/sdb 256M
		db UUID=0a1b-2c3d 10% mode=writeback,policy=lru,noauto
		old LABEL="two words" 1.5GiB _netdev,read-only
		far /dev/disk/by-label/a\x20b\040c 1G defaults
		new LABEL='a b' 2GB nofail,ro,x-a=b
	EOF
	fuzz ramcachetab -iquote scripts/ctl -iquote scripts/common scripts/common/*.c \
		scripts/ctl/config/{settings,spec,tab}.c \
		scripts/ctl/lib/{diagnostic,size,spelling,words}.c \
		kmod/{parse,settings}.c build/sim/kmod/policy/{.,containers}/*.o
}
