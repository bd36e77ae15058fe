# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Creating and reloading caches.
#
#   DEV, SYS  the last cache made or found, and its sysfs folder

dm() {
	dmsetup --noudevsync "$@"
}

# exact_counts: from here on, new tables fetch only what is asked for. It is for tests
# that count blocks or requests; all others run with the defaults that people get.
# EXACT_COUNTS is the same for ramcachectl.
exact_counts() {
	base_options=("${EXACT_COUNTS%=*}" "${EXACT_COUNTS#*=}")
}
EXACT_COUNTS=readahead_kb=0
base_options=()

# cache_table SIZE [KEY VALUE...]: sets TABLE to cover the whole origin, or
# $LENGTH sectors from $OFFSET.
cache_table() {
	local offset=${OFFSET:-0} options=("${base_options[@]}" "${@:2}")

	TABLE="0 ${LENGTH:-$((ORIGIN_SECTORS - offset))} ramcache $ORIGIN $offset $1"
	TABLE+=" ${#options[@]} ${options[*]}"
}

# find_cache NAME
find_cache() {
	local disk name

	for disk in /sys/block/dm-*; do
		read -r name <"$disk/dm/name"
		if [[ $name == "$1" ]]; then
			# shellcheck disable=SC2034 # for the tests
			DEV=/dev/${disk##*/} SYS=$disk/ramcache
			return
		fi
	done
	fail "no device is named $1"
}

# create_cache SIZE [KEY VALUE...]: named $NAME, or "cache".
create_cache() {
	cache_table "$@"
	dm create "${NAME:-cache}" --table "$TABLE"
	find_cache "${NAME:-cache}"
}

# create_writeback SIZE [KEY VALUE...]: dirty data stays until it is asked for.
create_writeback() {
	create_cache "$1" mode writeback dirty_ratio 100 dirty_background_ratio 100 \
		dirty_expire_ms 3600000 dirty_limit_ms 0 "${@:2}"
}

# read_until_cached OFFSET BYTES: a reader can outrun the compressor, so it may take some passes.
read_until_cached() {
	local passes

	for ((passes = 0; passes < 50; passes++)); do
		mark_origin
		dd if="$DEV" of=/dev/null bs=16K skip="$1" count="$2" status=none \
			iflag=direct,skip_bytes,count_bytes
		origin_count reads
		((VALUE)) || return 0
	done
	fail "$2 from $1 do not stay cached"
}

# reload_cache SIZE [KEY VALUE...]
reload_cache() {
	cache_table "$@"
	dm reload "${NAME:-cache}" --table "$TABLE"
	dm resume "${NAME:-cache}"
}
