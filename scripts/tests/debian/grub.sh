# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# In the guest: no cache may lie under /boot, and any other leaves GRUB working.

# shellcheck source=scripts/tests/debian/system.sh
. "$ROOT/scripts/tests/debian/system.sh"

test_set_up() {
	set_up_boot "$DISK-root-part4"
	assert install_grub
}

# With the last release, which knows nothing of GRUB.
test_list_root() {
	echo "root UUID=$(uuid_of "$DISK-root-part4") 64M $LAZY" >/etc/ramcachetab
	assert update-initramfs -u
}

test_running_cache_is_reported() {
	local cure

	assert_root_is_on /dev/mapper/root
	assert_eq "$(grub-probe --target=partmap /boot)" "" "the partition table that GRUB finds"
	assert_contains "$(dpkg -i build/dm-ramcache-tools_*.deb 2>&1)" "holds /boot" "dpkg's output"
	assert_says "holds /boot" ramcachectl check
	cure=$(grep -o 'grub-install --modules.* ' <<<"$OUTPUT")
	assert eval "$cure --target=i386-pc $DISK-root"
}

test_root_is_refused() {
	assert_root_is_on "$DISK-root-part4"
	assert_unit_refused root "holds /boot"
	assert_says "give /boot a partition of its own" ramcachectl check
}

test_reinstall() {
	assert_eq "$(grub-probe --target=partmap /boot | sort -u | xargs)" gpt "the partition table"
	assert install_grub
	assert grep -qE 'root=(UUID=|/dev/mapper/sys-root )' /boot/grub/grub.cfg
}

test_move_boot() {
	move_boot
	assert ramcachectl check
	cat >>/etc/ramcachetab <<-EOF
		boot UUID=$(uuid_of "$DISK-root-part3") 1M
		efi $DISK-root-part2 1M
	EOF
	assert_says "ramcachetab:2: /dev/vda3 holds /boot" ramcachectl check
	assert_contains "$OUTPUT" "ramcachetab:3: /dev/vda2 holds /boot or the EFI" "the report"
	update-initramfs -u
	assert install_grub

	umount -R /boot
	assert_says "holds /boot" ramcachectl create boot "$DISK-root-part3" --size 1M
	assert_says "holds /boot" ramcachectl start boot
	cp /etc/fstab "$TMP/fstab"
	sed -i '\, /boot ,s/x-systemd/x-systemd.automount,&/' /etc/fstab
	systemctl daemon-reload
	systemctl start boot.automount
	assert_says "holds /boot" ramcachectl create boot "$DISK-root-part3" --size 1M
	cp "$TMP/fstab" /etc/fstab
}

test_only_root_is_cached() {
	assert_root_is_on /dev/mapper/root
	wait_until systemctl -q is-active ramcache@root.service
	assert_eq "$(column_of root mode)" writeback "the mode"
	assert_eq "$(ramcachectl list -n -o name)" root "the caches"
	assert_eq "$(findmnt -no SOURCE /boot)" /dev/vda3 "the device of /boot"
	assert_eq "$(findmnt -no SOURCE /boot/efi)" /dev/vda2 "the device of /boot/efi"
}

test_install_on_lvm() {
	vgcreate sys "$DISK-sys1-part4"
	lvcreate -n root -l 100%FREE sys
	copy_system /dev/sys/root
	assert install_grub
}

test_list_physical_volume() {
	echo "pv UUID=$(uuid_of "$DISK-sys1-part4") 64M $LAZY" >/etc/ramcachetab
	configure_lvm 'global_filter = [ "a|^/dev/mapper/pv$|", "r|.*|" ]'
	assert_contains "$(ramcachectl initramfs-tab)" " initramfs" "the line that LVM depends on"
	configure_lvm "$DOCUMENTED_FILTER"
	assert_says "holds /boot" ramcachectl check
	assert_contains "$(update-initramfs -u 2>&1)" "holds /boot" "the output of update-initramfs"
}

test_physical_volume_is_refused() {
	assert test "$(below /dev/sys/root)" -ef "$DISK-sys1-part4"
	assert_unit_refused pv "holds /boot"
}

test_attach_to_root() {
	echo "root sys/root 64M $LAZY,attach" >/etc/ramcachetab
	assert ramcachectl check
	assert ramcachectl start root
	test_root_is_attached
}

test_root_is_attached() {
	assert_root_is_on /dev/sys/root
	wait_until column_has root mode writeback
	assert ramcachectl check
}
