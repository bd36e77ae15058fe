# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# In the guest: a cache under the root filesystem. The same system is copied to a plain
# disk, a logical volume and a btrfs, and one ramcachetab and one initramfs serve them all.

# shellcheck source=scripts/tests/debian/lib.sh
. "$ROOT/scripts/tests/debian/lib.sh"

# assert_starts_early DEVICE: though its line does not ask for that.
assert_starts_early() {
	echo "x $1 1M" >"$TMP/tab"
	assert_eq "$(ramcachectl initramfs-tab --tab "$TMP/tab")" "x $1 1048576 initramfs" \
		"the line for the initramfs"
}

# The host then copies this system into the volume, which begins 1 MiB into its disk.
test_configure() {
	assert_starts_early "$DISK-root"
	vgcreate --dataalignment 1M sys "$DISK-sys1" "$DISK-sys2"
	lvcreate -an -Zn -n root -L 2G sys "$DISK-sys1"
	configure_lvm "$DOCUMENTED_FILTER"
	head -c 8M /dev/urandom >/root/pattern
	cat >/etc/ramcachetab <<-EOF
		root $DISK-root 64M $LAZY,compress=lz4,initramfs,nofail
		pv1 UUID=$(uuid_of "$DISK-sys1") 64M $LAZY,nofail
		pv2 $DISK-sys2 1M nofail
		member $DISK-btrfs2 8M $LAZY,initramfs,nofail
	EOF
}

# On the logical volume, with an initramfs from before the lines.
test_make_initramfs() {
	wait_until systemctl -q is-failed ramcache@pv1.service
	assert_contains "$(journalctl -b -o cat -u ramcache@pv1.service)" \
		"only the initramfs can start its cache" "the unit's log"
	assert_starts_early "$DISK-sys2"
	assert ramcachectl check

	mount "$DISK-btrfs1" /mnt
	btrfs device add /dev/mapper/member /mnt
	umount /mnt
	echo btrfs >>/etc/initramfs-tools/modules
	echo FSTYPE=ext4 >/etc/initramfs-tools/conf.d/fsck
	update-initramfs -u
}

test_make_dracut() {
	local modules=(
		systemd systemd-initrd dracut-systemd base rootfs-block udev-rules fs-lib
		kernel-modules shutdown lvm btrfs ramcache
	)

	assert dracut --hostonly --no-hostonly-cmdline --no-compress --nostrip --nohardlink \
		--modules "${modules[*]}" --add-drivers btrfs /boot/dracut.img
}

# The name of the cache that holds the root's data.
root_cache() {
	[[ -e $DISK-root || -e /dev/mapper/root ]] && echo root || echo pv1
}

test_is_cached() {
	local name source

	name=$(root_cache) source=$(findmnt -no SOURCE /)
	[[ $name == root ]] || source=$(below "$source")
	assert test "$source" -ef "/dev/mapper/$name"
	[[ $name == root ]] || assert_eq "$(column_of pv2 state)" ok "the other physical volume"
	assert_eq "$(column_of "$name" mode)" writeback "the mode"
	assert systemctl is-active "ramcache@$name.service"
	assert_eq "$(find /run/ramcache -name '*.failed*')" "" "failures in the initramfs"
	[[ ! -e /run/initramfs/fsck.log ]] || assert test -e /run/initramfs/fsck-root
	assert_eq "$(failed_units)" "" "failed units"
	assert ramcachectl check
}

test_leave_dirty_data() {
	leave_dirty before-reboot
	assert_dirty "$(root_cache)"
}

test_survived_reboot() {
	assert_pattern /root/before-reboot
}

test_prepare_to_be_killed() {
	write_copy before-kill conv=fsync
	leave_dirty unsynced
	assert_dirty "$(root_cache)"
}

test_survived_kill() {
	assert_pattern /root/before-reboot /root/before-kill
}

test_remove_module() {
	assert rm "$(modinfo -n dm-ramcache)"
}

assert_not_cached() {
	local source

	source=$(findmnt -no SOURCE /)
	[[ -e $DISK-root ]] || source=$(below "$source")
	assert test "$source" -ef "$DISK-root" -o "$source" -ef "$DISK-sys1"
}

# assert_explained TEXT: in the kernel's log, to which the unit refers.
assert_explained() {
	assert_not_cached
	wait_until systemctl -q is-failed "ramcache@$(root_cache).service"
	assert_contains "$(journalctl -k -o cat -t ramcachectl)" "$1" "the kernel's log"
}

test_boots_without_module() {
	assert_explained "the module dm-ramcache is missing"
}

test_boots_with_bad_line() {
	assert_explained '"best" is not known'
}

test_boots_with_hidden_volume() {
	assert_explained "trying without the caches"
}

test_boots_with_path_of_origin() {
	assert_explained "names the origin as root=/dev/vda"
}

test_boots_with_caches_off() {
	assert_not_cached
	assert_eq "$(ramcachectl list)$(failed_units)" "" "caches and failed units"
}

test_btrfs_member_is_cached() {
	assert_eq "$(findmnt -no FSTYPE /)" btrfs "the root's type"
	assert test -e /sys/fs/btrfs/*/devices/"$(column_of member kname)"
	assert_starts_early "$DISK-btrfs2"
	assert_starts_early "$DISK-btrfs1"
	assert_eq "$(failed_units)" "" "failed units"
}
