# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# In the guest: a LUN with two paths, whose partitions kpartx maps.

# shellcheck source=scripts/tests/debian/lib.sh
. "$ROOT/scripts/tests/debian/lib.sh"

WWID=35000000000000001
LUN=/dev/disk/by-id/dm-uuid-mpath-$WWID
LABEL=/dev/disk/by-label/inside

lun_is_partitioned() {
	udevadm settle
	dmsetup info -c --noheadings -o uuid | grep -q "^part1-mpath-$WWID"
}

assert_only_the_cache_is_there() {
	wait_until test -e /dev/mapper/lun
	assert_fails lun_is_partitioned
	assert test ! -e $LABEL
}

test_partitions_cannot_bypass() {
	printf '%s\n' 'defaults {' 'find_multipaths greedy' '}' 'blacklist {' 'devnode "^vd"' '}' \
		>/etc/multipath.conf
	systemctl restart multipathd
	wait_until test -e $LUN
	echo "lun $LUN 8M" >/etc/ramcachetab
	ramcachectl start lun
	sfdisk -q --no-tell-kernel /dev/mapper/lun <<<1M,32M
	mkfs.ext4 -q -L inside -E offset=1048576 -F /dev/mapper/lun 32M

	ramcachectl remove lun
	udevadm settle
	assert ramcachectl start lun
	assert_only_the_cache_is_there
	udevadm trigger --settle --action=change $LUN
	multipath -r
	assert_only_the_cache_is_there
	kpartx -as "$(realpath $LUN)"
	assert_only_the_cache_is_there

	kpartx -as /dev/mapper/lun
	assert test "$(below $LABEL)" -ef /dev/mapper/lun
	assert_says "has a holder" ramcachectl remove lun
	kpartx -ds /dev/mapper/lun
}

test_partition_in_use() {
	: >/etc/ramcachetab
	ramcachectl remove lun
	wait_until lun_is_partitioned
	assert_says "name one, such as /dev/mapper/" ramcachectl create lun $LUN --size 1M
	mount $LABEL /mnt
	assert_says "is mounted on /mnt" ramcachectl create lun $LUN --size 1M --force
	umount /mnt
	ramcachectl create lun $LUN --size 1M --force
	assert_only_the_cache_is_there
	echo "lun $LUN 8M" >/etc/ramcachetab
}

test_cached_at_boot() {
	wait_until systemctl -q is-active ramcache@lun.service
	assert_only_the_cache_is_there
}

test_falls_back() {
	systemctl stop ramcache@lun.service
	echo "lun $LUN 8M policy=best" >/etc/ramcachetab
	assert_fails systemctl start ramcache@lun.service
	wait_until lun_is_partitioned
	assert test -e $LABEL
}
