# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For the guest that boots through GRUB. debian-13.sh makes its partitions.

# shellcheck source=scripts/tests/debian/lib.sh
. "$ROOT/scripts/tests/debian/lib.sh"

boot_disk() {
	[[ -e $DISK-sys1 ]] && echo "$DISK-sys1" || echo "$DISK-root"
}

# add_to_fstab DEVICE FOLDER TYPE
add_to_fstab() {
	echo "UUID=$(uuid_of "$1") $2 $3 x-systemd.device-timeout=300 0 0" >>"${SYSTEM-}/etc/fstab"
}

# install_grub: on the system in $SYSTEM, or on this one, as its packages do at an upgrade.
install_grub() {
	chroot "${SYSTEM:-/}" grub-install --target=i386-pc "$(boot_disk)"
	chroot "${SYSTEM:-/}" grub-install --target=x86_64-efi --removable
	chroot "${SYSTEM:-/}" update-grub
}

# set_up_boot ROOT_DEVICE: fstab, the EFI partition and GRUB's settings.
set_up_boot() {
	local efi

	efi=$(boot_disk)-part2
	: >"${SYSTEM-}/etc/fstab"
	add_to_fstab "$1" / ext4
	mkfs.vfat "$efi"
	add_to_fstab "$efi" /boot/efi vfat
	mkdir -p "${SYSTEM-}"/{boot/efi,etc/default/grub.d}
	mount "$efi" "${SYSTEM-}/boot/efi"
	cat >"${SYSTEM-}/etc/default/grub.d/guest.cfg" <<-EOF
		GRUB_TIMEOUT=0 GRUB_TERMINAL=console GRUB_DISABLE_RECOVERY=true
		GRUB_CMDLINE_LINUX="$(sed 's/root=[^ ]*//' /proc/cmdline)"
	EOF
	head -c 8M /dev/urandom >"${SYSTEM-}/root/pattern"
}

# Gives /boot a partition of its own.
move_boot() {
	local boot=${SYSTEM-}/boot partition

	partition=$(boot_disk)-part3
	umount "$boot/efi"
	mkfs.ext4 -q -d "$boot" "$partition"
	rm -r "${boot:?}"/*
	add_to_fstab "$partition" /boot ext4
	mount "$partition" "$boot"
	mount "$(boot_disk)-part2" "$boot/efi"
}

# copy_system DEVICE: sets $SYSTEM.
copy_system() {
	local folder

	SYSTEM=/mnt
	e2image -ra "$DISK-source" "$1"
	mount "$1" $SYSTEM
	for folder in dev proc sys run; do
		mount --bind "/$folder" "$SYSTEM/$folder"
	done
	set_up_boot "$1"
}

assert_root_is_on() {
	assert test "$(findmnt -no SOURCE /)" -ef "$1"
}

# assert_unit_refused NAME TEXT
assert_unit_refused() {
	wait_until systemctl -q is-failed "ramcache@$1.service"
	assert_contains "$(journalctl -b -o cat -u "ramcache@$1.service")" "$2" "the unit's log"
	assert test ! -e "/dev/mapper/$1"
}
