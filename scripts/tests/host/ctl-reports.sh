# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# ramcachectl's command line, and its reports of a made-up sysfs.

ODD_NAME=$'a "b" \\c $(d)\t\xff'

# write_files FOLDER FILE=VALUE...
write_files() {
	local pair

	for pair in "${@:2}"; do
		mkdir -p "$(dirname "$1/${pair%%=*}")"
		printf '%s\n' "${pair#*=}" >"$1/${pair%%=*}"
	done
}

# fake_cache NAME: sets SYS.
fake_cache() {
	local block=$TMP/sys/class/block

	SYS=$block/dm-7/ramcache
	write_files "$block" sdq/dev=8:0 dm-7/dev=253:7 "dm-7/dm/name=$1" dm-7/slaves/sdq=
	write_files "$SYS" cache_size=4194304 'policy=lru [clock] arc auto' active_policy=clock \
		'mode=[writethrough] writeback' stats/{read_hits=768,read_misses=256,hit_ratio=75.00} \
		stats/{cached_blocks=512,dirty_blocks=0,a_later_counter=9}
}

# estimates AT_25 AT_50 AT_100 AT_200 AT_400 ARC
estimates() {
	write_files "$SYS/estimates" by_size/{25="$1",50="$2",100="$3",200="$4",400="$5"} \
		by_policy/{clock="$3",arc="$6",lru='not enough samples'}
}

report() {
	ctl --sysroot "$TMP" "$@"
}

# json EXPRESSION ARGUMENT...: of "rows", the array in that report.
json() {
	report --json "${@:2}" | python3 -c 'import json, sys
rows, = json.load(sys.stdin).values()
print(eval(sys.argv[1]))' "$1"
}

test_command_line() {
	assert_contains "$(ctl --help)" "detach VOLUME" "the help"
	assert_says "no command" ctl
	assert_says '"make" is not a command' ctl make
	assert_says 'did you mean "status"?' ctl stauts
	assert_says "usage: ramcachectl remove NAME" ctl remove
	assert_says "--force does not go with list" ctl list --force
	assert_says "interval must be" ctl stat 0
	assert_eq "$(ctl stat 0 2>/dev/null || echo $?)" 2 "the status for a bad interval"
	assert_says "does not exist" report list nothing
	assert_says "cannot write" eval 'ctl --version >/dev/full'
}

test_each_command_has_its_own_help() {
	local command column

	for command in $(ctl --help | sed -nE '/^Commands/,/^$/s/^ (\w+).*/\1/p'); do
		ctl "$command" --help >"$TMP/$command"
		assert_contains "$(<"$TMP/$command")" $'Usage:\n ramcachectl '"$command " "the help"
	done
	assert_eq "$(awk 'length > 80' "$TMP"/*)" "" "the long lines"
	assert_eq "$(ctl help list)" "$(<"$TMP/list")" "the help of list"
	assert_eq "$(ctl help remove | grep -oE -e '^ .{3} --[a-z-]+' | cut -c 6- | xargs)" \
		"--force --dry-run --help" "the options of remove"
	assert_contains "$(ctl create --help)" "writethrough, writeback" "the help"

	fake_cache fast
	write_files "$SYS" unsafe_ignore_flush=1
	for column in $(report list | sed -n 1p); do
		assert grep -q "^ $column " "$TMP/list"
	done
	for column in $(report stat --time --extended | sed -n 1p); do
		assert grep -q "^ $column " "$TMP/stat"
	done
}

test_list_shows_risky_settings() {
	local ram=$(($(getconf _PHYS_PAGES) * $(getconf PAGESIZE)))

	fake_cache fast
	write_files "$SYS" unsafe_ignore_flush=0 min_size=$((ram / 2))
	assert_eq "$(json 'rows[0]["warnings"]' list)" None "the warnings"
	write_files "$SYS" unsafe_ignore_flush=1
	assert_contains "$(report list | xargs)" "STATE WARNINGS fast" "the list"
	write_files "$SYS" min_size=$((ram * 9 / 10))
	assert_eq "$(report list -no warnings)" unsafe_ignore_flush,min_size "the warnings"
}

# shellcheck disable=SC2016 # the name is to stay as it is
test_names_stay_text() {
	assert_eq "$(json rows list)" "[]" "an empty list"
	fake_cache "$ODD_NAME"
	estimates 1.00 2.00 3.00 50.00 50.00 off
	assert_eq "$(json '"%(name)s %(size)d %(policy)s" % rows[0]' list)" \
		'a "b" \c $(d)\x09\xff 4194304 clock' "the JSON"
	assert_contains "$(report stat --prometheus)" \
		'ramcache_read_hits_total{name="a \"b\" \\c $(d)\\x09\\xff"} 768' "the metrics"
	assert_contains "$(report advise)" "ramcachectl set /dev/dm-7 cache_size=8M" "the advice"
}

test_stat() {
	local metrics

	fake_cache fast
	estimates off 2.50 off off off off
	assert_eq "$(json 'rows[0]["a_later_counter"]' stat)" 9 "a counter that ramcachectl does not know"
	metrics=$(report stat --prometheus)
	assert_contains "$metrics" $'ramcache_cached_blocks gauge\nramcache_cached_blocks{' "the metrics"
	assert_eq "$(grep '^ramcache_hit_ratio_by' <<<"$metrics")" \
		'ramcache_hit_ratio_by_size{name="fast",percent="50"} 2.50' "the estimates"

	# A pipe gives each report its own figure, whenever that is read.
	rm "$SYS/stats/read_hits"
	mkfifo "$SYS/stats/read_hits"
	report stat -n 0.01 2 | {
		echo 768 >"$SYS/stats/read_hits"
		read -r _ _ ratio _
		assert_eq "$ratio" 75.00 "the hit ratio in all"
		echo 259 >"$SYS/stats/read_misses"
		echo 769 >"$SYS/stats/read_hits"
		read -r _ _ ratio _
		assert_eq "$ratio" 25.00 "the hit ratio of the interval"
	}
}

test_stat_shows_time_requests_and_latency() {
	local block=$TMP/sys/class/block before=$EPOCHSECONDS stamp row

	fake_cache fast
	write_files "$block" 'dm-7/stat=400 0 9 100 10 0 9 4294967295 0' 'sdq/stat=50 0 9 95 0 0 0 0 0'
	assert_eq "$(report stat -x | awk '{ print $13, $14, $15, $17 }' | xargs)" \
		"READS WRITES READ_MS ORIGIN_MS 400 10 0.250 1.900" "the totals"
	assert grep -qE '^[0-9]{2}:[0-9]{2}:[0-9]{2} fast ' <(report stat -nT)
	stamp=$(json '"%(timestamp)d %(device_reads)d" % rows[0]' stat -x)
	assert_that "${stamp% *} >= $before && ${stamp% *} <= $EPOCHSECONDS" "the timestamp"
	assert_eq "${stamp#* }" 400 "the reads in JSON"

	rm "$block/dm-7/stat"
	mkfifo "$block/dm-7/stat"
	report stat -nx 0.01 2 | {
		echo '400 0 9 100 10 0 9 4294967295 0' >"$block/dm-7/stat"
		read -r _
		echo '410 0 9 130 12 0 9 7 0' >"$block/dm-7/stat"
		read -ra row
		assert_eq "${row[*]:14}" "3.000 4.000 -" "the latencies of the interval"
	}
}

# assert_metrics LINE...
assert_metrics() {
	local line

	report stat --prometheus >"$TMP/metrics"
	for line; do
		assert grep -qxF "${line/=/{name=\"fast\"\} }" "$TMP/metrics"
	done
}

test_metrics_have_help_and_base_units() {
	local page file

	page=$(getconf PAGESIZE)
	fake_cache fast
	estimates off 2.50 off off off off
	while read -r file; do
		echo 3 >"$SYS/stats/$file"
	done < <(sed -n 's/^\t{ "\([a-z_]*\)", [.R].*/\1/p' kmod/stats.c)
	write_files "$SYS" dirty_ratio=60 dirty_expire_ms=1500 readahead_kb=2 recent/hit_ratio=7.00 \
		recent/by_policy/arc=80.00 stats/{hit_ratio=75.00,hit_latency_ns=250} \
		stats/{compressed_blocks=5,compressed_bytes=99,compressed_hits=2,decompression_errors=1}
	assert_metrics ramcache_{hit_ratio=75.00,hit_fraction=0.75,recent_hit_fraction=0.07} \
		ramcache_hit_latency_{ns=250,seconds=2.5e-07} ramcache_cached_bytes=$((3 * page)) \
		ramcache_read_{hits_total=3,hit_bytes_total=$((3 * page))} \
		ramcache_setting_{dirty_ratio=60,dirty_fraction=0.6,dirty_expire_seconds=1.5} \
		ramcache_setting_{readahead_bytes=2048,cache_size=4194304,cache_size_bytes=4194304} \
		ramcache_compressed_{blocks=5,bytes=99,original_bytes=$((5 * page)),hits_total=2} \
		ramcache_decompression_errors_total=1
	assert grep -qx 'ramcache_hit_fraction_by_size{.*percent="50"} 0.025' "$TMP/metrics"
	assert grep -qx 'ramcache_recent_hit_fraction_by_policy{.*policy="arc"} 0.8' "$TMP/metrics"
	assert_eq "$(grep '^# TYPE' "$TMP/metrics" | cut -d ' ' -f 3 | sort | uniq -d)" "" \
		"the names that are used twice"
	assert_eq "$(grep 'dm-ramcache(4)' "$TMP/metrics" | cut -d ' ' -f 3)" \
		ramcache_a_later_counter_total "the metrics without help of their own"
}

test_list_shows_the_state_after_the_other_columns() {
	local columns="NAME ORIGIN SIZE USED DIRTY MODE POLICY HIT_RATIO"

	fake_cache fast
	assert_eq "$(json 'rows[0]["state"]' list)" None "the state from a module that has none"
	write_files "$SYS" origin_state=gone stats/stuck_blocks=3
	assert_eq "$(report list | head -n 1 | xargs)" "$columns STATE" "the headings"
	assert_eq "$(report list -o +kname | head -n 1 | xargs)" "$columns KNAME" "the headings"
	assert_eq "$(json 'rows[0]["state"]' list)" gone "the state"
	assert_contains "$(report stat --prometheus)" \
		'ramcache_origin_state{name="fast",state="gone"} 1' "the metrics"
	assert_contains "$(report stat --prometheus)" "ramcache_stuck_blocks gauge" "the metrics"
}

# assert_status TEXT...
assert_status() {
	local text status

	status=$(report status fast | tr -s ' \n' ' ')
	for text; do
		assert_contains "$status" "$text" "the status"
	done
}

test_status() {
	fake_cache fast
	assert_status "origin /dev/sdq" "module is too old" "cache_size 4M" "policy clock" \
		"a_later_counter 9" "Problems: None."
	write_files "$SYS" origin_state=failing stats/{stuck_blocks=1,origin_errors=5}
	assert_status "state failing" "ramcachectl abandon" "has failed: 5." "Stuck sectors:"
	write_files "$SYS" origin_state=gone ../dm/suspended=1 unsafe_ignore_flush=1
	assert_status "gone for good" "is suspended" "would corrupt"
	write_files "$SYS" origin_state=changed
	assert_status "another medium"
}

# waiting_line REASON: the line "web", as its watcher has left it.
waiting_line() {
	write_files "$TMP/run/ramcache-attach" web.state=$'1 1048576\n/dev/vg/web01\nLVM-1\n'"$1"
}

# assert_waits NAME REASON
assert_waits() {
	assert_contains "$(report status "$1" | tr -s ' \n' ' ')" "state waiting reason $2" "the status"
	assert_says "is waiting: $2" report stat "$1"
	assert_says "is waiting: $2" report advise "$1"
}

test_waiting_cache_says_why() {
	local name

	waiting_line "/dev/vg/web01 is not active"
	for name in web vg/web01 /dev/vg/web01; do
		assert_waits $name "/dev/vg/web01 is not active"
	done
	write_files "$TMP/sys/class/block/dm-3" dev=253:3 dm/{name=vg-web01,uuid=LVM-1}
	waiting_line "it has a snapshot"
	for name in web vg-web01 /dev/mapper/vg-web01; do
		assert_waits $name "it has a snapshot"
		assert_eq "$(report list -no state $name)" waiting "the state"
	done
	assert_says "does not exist" report status other
}

test_unknown_column_is_refused_without_a_running_cache() {
	local columns

	assert_says 'no column "bogus"' report list -o BOGUS
	waiting_line "it has a snapshot"
	assert_says 'no column "bogus"' report list -o +BOGUS
	assert_says 'no column ""' report list -o name,
	columns=$(sed -n 's/^\t{ "\([a-z_]*\)", [.R].*/\1/p' kmod/stats.c | paste -sd ,)
	assert report list -o "+$columns,kname,attached,warnings,min_size,active_policy,origin_state"

	fake_cache fast
	assert_says 'no column "bogus"' report list -o bogus web
	assert_eq "$(report list -no name,a_later_counter web | xargs)" "web -" "the row"
}

test_status_shows_what_the_cache_has_brought() {
	fake_cache fast
	write_files "$SYS" recent/hit_ratio=91.50 stats/read_requests{=1000,_waited=250} \
		stats/{hit_latency_ns=2000,miss_latency_ns=4002000}
	assert_status "hit ratio 75.00% of" "lately 91.50%" "25.00% of 1000" "time saved about 3.0 s"
	write_files "$SYS" stats/miss_latency_ns=0 '../../sdq/stat=10 0 0 1000 0 0 0 0 0'
	assert_status "time of a miss 100.0 ms" "time saved about 1.2 min"
	write_files "$SYS" stats/miss_latency_ns=1000 recent/hit_ratio=off
	assert_status "time saved about 0.0" "needs keep_estimates=1"

	assert_eq "$(report status fast | grep -c compress || true)" 0 "lines for an old module"
	write_files "$SYS" 'compress=none [lz4] zstd' stats/compressed_{blocks=768,bytes=1048576} \
		stats/decompression_errors=2
	assert_status "compress lz4" "compressed 3M, stored in 1M" "failed to decompress: 2."
}

# assert_advice TEXT...
assert_advice() {
	local text advice

	advice=$(report advise fast)
	for text; do
		assert_contains "$advice" "$text" "the advice"
	done
}

test_advise() {
	fake_cache fast
	estimates 20.00 40.00 60.00 90.00 90.50 70.00
	assert_advice "Growing to 8M would raise the hit ratio from 60.0% to 90.0%" "origin 75% of" \
		"set fast cache_size=8M" "set fast policy=arc"
	assert_eq "$(json '[row["value"] for row in rows if row["advised"]]' advise)" \
		"['8M', 'arc']" "the advice in JSON"
	write_files "$SYS" 'policy=lru clock arc [auto]'
	assert_advice "has chosen clock"

	fake_cache fast
	estimates 50.00 89.80 90.00 90.10 90.20 90.50
	assert_advice "Shrinking to 2M" "Keep the policy"
	estimates 50.00 70.00 90.00 90.10 90.20 10.00
	assert_advice "Keep the size"
	estimates 'not enough samples'{,,,,,}
	assert_advice "too few samples"
	estimates off{,,,,,}
	assert_advice "Estimates are off"
}

test_advice_follows_recent_reads_and_agrees_with_itself() {
	fake_cache fast
	estimates 5.00 9.00 14.50 90.00 90.00 10.00
	write_files "$SYS" estimates/by_policy/clock=93.50
	assert_advice "estimates by size predate this policy"

	write_files "$SYS/recent" hit_ratio=61.00 by_size/{50=40.00,100=60.00,200=61.00} \
		by_policy/{clock=60.20,arc=80.00}
	assert_advice "and 61.00% lately" "Keep the size: it gives 60.0%" "from 60.0% to 80.0%"
}

# From here on, ctl takes its samples of compression from the environment.
mock_the_module() {
	local source objects=() libraries

	for source in $(find scripts/{ctl,common} -name '*.c') kmod/{parse,settings}.c \
		kmod/policy/{.,containers}/*.c; do
		source=${source#scripts/}
		source=${source#ctl/}
		objects+=("build/ctl/${source%.c}.o")
	done
	read -ra libraries < <(pkg-config --libs devmapper blkid smartcols zlib)
	mkdir "$TMP/build"
	cc -D_GNU_SOURCE -iquote scripts/ctl -Wl,--wrap=mapper_ask,--wrap=can_ask_the_kernel \
		-o "$TMP/build/ramcachectl" scripts/tests/host/mock-compression.c \
		"${objects[@]}" "${libraries[@]}"
	export ROOT=$TMP
}

# The rows of that setting, with a star on the one advised.
choices_of() {
	json '" ".join("%(value)s=%(hit_ratio).2f" % row + "*" * row["advised"]
		for row in rows if row["setting"] == "'"$1"'")' advise
}

test_advice_on_compression() {
	mock_the_module
	fake_cache fast
	estimates 10.00 20.00 40.00 72.00 88.00 40.00
	assert_eq "$(lz4="2 1" choices_of compress)" "" "the choices with an old module"

	# Halving seven eighths of the data makes room for 1.875 times as much; a third, for 2.75.
	write_files "$SYS" 'compress=[none] lz4 zstd'
	assert_eq "$(lz4="2000 1000" zstd="3000 1000" choices_of compress)" \
		"none=40.00 lz4=68.00 zstd=78.00*" "the choices"
	assert_eq "$(lz4="2000 1000" zstd="2100 1000" choices_of compress)" \
		"none=40.00 lz4=68.00* zstd=70.80" "the choices when zstd gains little"
	assert_eq "$(lz4="1000 1100" zstd="9000 10" choices_of compress)" \
		"none=40.00 lz4=40.00 zstd=88.00*" "the choices at the extremes"
	assert_eq "$(lz4="0 0" zstd="many words" choices_of compress)" "none=40.00*" \
		"the choices without a sample"
	lz4="2 1" assert_advice "lz4, to hold about 7.5M, would raise the hit ratio from 40.0% to 68.0%" \
		"set fast compress=lz4"

	# A miss takes 100 us. Of the 58 points of compressed hits, 28 spare one.
	write_files "$SYS" stats/{read_requests_waited=256,miss_latency_ns=100000}
	assert_eq "$(lz4=$'4096 2048\n45000' choices_of compress)" "none=40.00 lz4=68.00*" \
		"the choices at 45 us a block"
	assert_eq "$(lz4=$'4096 2048\n52000' choices_of compress)" "none=40.00* lz4=68.00" \
		"the choices at 52 us a block"

	write_files "$SYS" 'compress=none [lz4] zstd' stats/compressed_blocks=2 \
		stats/compressed_bytes="$(getconf PAGESIZE)"
	assert_advice "With lz4 the cache holds about 7.5M, and gives 68.0% in place of 40.0%"
	assert_eq "$(choices_of cache_size)" "1M=18.75 2M=37.50 4M=68.00 8M=86.00 16M=88.00*" \
		"the sizes with compression"
}

# completions WORD...: what is offered for the last one.
# shellcheck disable=SC2034,SC2317 # for the completion function
completions() (
	local typed=(ctl "$@") COMPREPLY=()

	_init_completion() {
		words=("${typed[@]}") cword=$((${#typed[@]} - 1)) cur=${typed[-1]} prev=${typed[-2]}
	}
	compopt() { :; }
	trap - ERR
	set +eu
	. scripts/packaging/completion/ramcachectl.sh
	_ramcachectl ctl
	echo "${COMPREPLY[*]}"
)

test_completion() {
	assert_eq "$(completions re)" "remove reset" "the commands"
	assert_eq "$(completions help fl)" flush "the topics"
	assert_eq "$(completions remove --)" "--dry-run --force --help" "the options"
	assert_eq "$(completions create a /dev/a lru_k)" "lru_k_depth= lru_k_period=" "the settings"
	assert_eq "$(completions set a policy=s)" "second_chance s3fifo" "the values"
	assert_eq "$(completions set a policy=arc,mode=p)" passthrough "the values after a comma"
	assert_eq "$(completions set a policy=arc,mod)" arc,mode= "the settings after a comma"
	assert_eq "$(completions set a dirty_ratio=)" "" "the values of a number"
}

test_waits_and_prefetching() {
	fake_cache fast
	assert_eq "$(report advise | grep -ci 'waited\|prefetch' || true)" 0 "lines for an old module"
	write_files "$SYS" prefetch=0 readahead_kb=512 stats/read_requests{=200,_waited=25}
	assert_advice "12.5% of read requests have waited" "Prefetching is off"
	write_files "$SYS" prefetch=1
	assert_advice "nothing worth fetching"
	write_files "$SYS" stats/prefetch_{blocks=768,hits=512}
	assert_advice "brought 2M that was then read, and 1M that was not"
	assert_contains "$(report stat | xargs)" "ERRORS WAIT% PREFETCH UNUSED fast" "the headings"
	assert_contains "$(report stat | xargs)" " 0 12.50 3M 1M" "the figures"
}
