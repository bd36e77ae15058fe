# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For the tests that run in the Debian guest.

# shellcheck disable=SC2034 # for the tests
DISK=/dev/disk/by-id/virtio
# shellcheck disable=SC2034 # for the tests
LAZY=mode=writeback,dirty_expire_ms=3600000,dirty_background_ratio=60,dirty_limit_ms=0
export LVM_SUPPRESS_FD_WARNINGS=1

# below DEVICE: print the device that it rests on.
below() {
	local path

	path=$(realpath "$1")
	path=("/sys/block/${path##*/}"/slaves/*)
	echo "/dev/${path[0]##*/}"
}

# assert_pattern FILE...: each begins with the data kept in /root/pattern.
assert_pattern() {
	local file

	for file; do
		assert cmp -n 8M /root/pattern "$file"
	done
}

uuid_of() {
	blkid -p -o value -s UUID "$1"
}

# wait_until COMMAND...
wait_until() {
	local deadline=$((SECONDS + 300))

	until "$@"; do
		((SECONDS < deadline)) || fail "still not true: $*"
		nap 0.5
	done
	checked
}

# has_exited UNIT
has_exited() {
	[[ $(systemctl show -P SubState "$1") == exited ]]
}

# column_of NAME COLUMN: as ramcachectl list prints it.
column_of() {
	local value

	read -r value < <(ramcachectl list -nb -o "$2" "$1")
	echo "$value"
}

# column_has NAME COLUMN TEXT
column_has() {
	[[ $(column_of "$1" "$2") == *"$3"* ]]
}

failed_units() {
	systemctl --failed --plain --no-legend | cut -d ' ' -f 1 | xargs
}

# write_copy NAME DD_OPTION...
write_copy() {
	dd if=/root/pattern of="/root/$1" bs=1M oflag=direct "${@:2}"
}

assert_dirty() {
	assert_that "$(column_of "$1" dirty_blocks) > 0" "dirty blocks"
}

# Overwriting in place needs no commit of the journal, which would flush.
leave_dirty() {
	fallocate -l 8M "/root/$1"
	dd if=/dev/zero of="/root/$1" bs=1M count=8 oflag=direct conv=notrunc
	sync
	write_copy "$1" conv=notrunc
}

# shellcheck disable=SC2034 # for the tests
DOCUMENTED_FILTER='global_filter = [ "r|^/dev/disk/by-ramcache/|" ]'

# configure_lvm LINE...: they become the section devices.
configure_lvm() {
	printf '%s\n' 'devices {' "$@" '}' >/etc/lvm/lvmlocal.conf
}

# verifier FIO_OPTION...: on $TARGET, or on a file in /mnt.
verifier() {
	fio --name=verify --filename="${TARGET:-/mnt/data}" --size=12M --direct=1 --rw=randwrite \
		--bsrange=4k-64k --ioengine=libaio --iodepth=8 --verify=crc32c --verify_fatal=1 \
		--verify_state_save=0 --output="$TMP/fio" "$@"
}

# start_load: fio writes and verifies, slowly enough to leave LVM some of the CPU.
start_load() {
	(until [[ -e $TMP/stop ]]; do verifier --verify_backlog=16 --thinktime=30ms; done) &
	LOAD=$!
}

finish_load() {
	assert kill -0 "$LOAD"
	: >"$TMP/stop"
	assert wait "$LOAD"
	assert verifier --verify_only
}

# begin_pvmove ARGUMENT...: the move stays unfinished until finish_pvmove.
begin_pvmove() {
	pvmove --config global/use_lvmpolld=0 --interval +3000 "$@" &
	MOVER=$!
	wait_until grep -q pvmove0 /sys/block/dm-{0..30}/dm/name 2>/dev/null
	# This waits for the lock, and so until the volume lies on the mirror.
	lvs >/dev/null
}

finish_pvmove() {
	kill -KILL "$MOVER"
	wait "$MOVER" || true
	pvmove --config global/use_lvmpolld=0 --interval 1
}
