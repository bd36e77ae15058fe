# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# In the guest: a root on LUKS2 on RAID 1, beside a /boot of its own.

# shellcheck source=scripts/tests/debian/system.sh
. "$ROOT/scripts/tests/debian/system.sh"

KEY=/etc/cryptsetup-keys.d/secret.key

test_install() {
	mdadm --create /dev/md0 --run --assume-clean --level=1 --raid-devices=2 --metadata=1.2 \
		--bitmap=none "$DISK"-sys{1,2}-part4
	install -Dm 600 <(head -c 32 /dev/urandom) $KEY
	cryptsetup luksFormat -q --type luks2 --pbkdf pbkdf2 --pbkdf-force-iterations 1000 /dev/md0 $KEY
	cryptsetup open --disable-keyring --key-file $KEY /dev/md0 secret
	copy_system /dev/mapper/secret
	move_boot

	install -Dm 600 $KEY "$SYSTEM$KEY"
	echo "secret UUID=$(uuid_of /dev/md0) $KEY luks,initramfs" >"$SYSTEM/etc/crypttab"
	echo "KEYFILE_PATTERN=$KEY" >"$SYSTEM/etc/cryptsetup-initramfs/conf-hook"
	mdadm --detail --scan >"$SYSTEM/etc/mdadm/mdadm.conf"
	chroot "$SYSTEM" update-initramfs -u
	assert install_grub
}

test_attach_is_refused() {
	cryptsetup refresh --disable-keyring --key-file $KEY secret
	assert_says "update-grub cannot identify the root" ramcachectl attach secret --size 1M
	echo "root /dev/mapper/secret 1M attach" >/etc/ramcachetab
	assert_says "update-grub cannot identify the root" ramcachectl check
	assert_says "did not start" ramcachectl start root
	assert_eq "$(ramcachectl list)" "" "the caches"
}

test_list_every_level() {
	cat >/etc/ramcachetab <<-EOF
		leg1 $DISK-sys1-part4 8M
		leg2 $DISK-sys2-part4 8M
		array UUID=$(uuid_of /dev/md0) 16M mode=writeback
		root UUID=$(uuid_of /dev/mapper/secret) 64M $LAZY
	EOF
	assert ramcachectl check
	assert update-initramfs -u
}

test_every_level_is_cached() {
	local array legs

	assert_root_is_on /dev/mapper/root
	assert test "$(below /dev/mapper/root)" -ef /dev/mapper/secret
	assert test "$(below /dev/mapper/secret)" -ef /dev/mapper/array
	array=$(below /dev/mapper/array)
	legs=$(cat "/sys/block/${array##*/}"/slaves/*/dm/name | sort | xargs)
	assert_eq "$legs" "leg1 leg2" "the members of the array"
	assert_eq "$(failed_units)" "" "failed units"
	assert ramcachectl check
}

test_change_to_dracut() {
	local modules=(
		systemd systemd-initrd dracut-systemd base rootfs-block udev-rules fs-lib
		kernel-modules shutdown mdraid crypt systemd-cryptsetup ramcache
	)

	assert dracut --force --hostonly --hostonly-cmdline --no-compress --nostrip --nohardlink \
		--modules "${modules[*]}" --install $KEY "/boot/initrd.img-$(uname -r)"
}

test_booted_by_dracut() {
	assert grep -q dracut-initqueue <(journalctl -b -o cat)
}
