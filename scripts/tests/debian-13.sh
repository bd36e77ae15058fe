# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # run-debian's variables
# The steps of run-debian whose guest is Debian 13. Its module is built by DKMS on the host.

LAST_RELEASE=04a8b5b
released=build/released-$LAST_RELEASE

build_last_release() {
	[[ ! -d $released ]] || return 0
	mkdir "$work/release"
	git archive $LAST_RELEASE | tar -x -C "$work/release"
	"$work/release/scripts/packaging/build-deb" >/dev/null
	mv "$work/release/build" "$released"
}

# new_system_disk NAME: partitions for GRUB under BIOS, for EFI, for /boot and for the system.
new_system_disk() {
	rm -f "$work/$1.img"
	truncate -s 1700M "$work/$1.img"
	sfdisk -q -X gpt "$work/$1.img" <<-EOF
		1M,1M,21686148-6449-6E6F-744E-656564454649
		2M,34M,U
		36M,200M,L
		236M,,L
	EOF
	disks+=("$work/$1.img")
}

# new_system FOLDER [NAME...]: the guest with that folder's module, and these empty disks.
new_system() {
	local name packages=("$1"/dm-ramcache-dkms_*.deb)

	need "${packages[0]-}" packages
	build_last_release
	kernel_from=$(scripts/vm/debian-image 13 "${packages[0]}")
	# Clearing large pages can stall the emulator into a soft lockup.
	cmdline='root=/dev/vda4 init_on_alloc=0'
	disks=()
	new_system_disk root
	dd if="$kernel_from" of="${disks[0]}" bs=1M seek=236 conv=notrunc,sparse status=none
	for name in "${@:2}"; do
		disks+=("$work/$name.img")
		rm -f "${disks[-1]}"
		truncate -s 64M "${disks[-1]}"
	done
}

# install_on TEST NAME...: the test copies the system to these new disks, which then boot alone.
install_on() {
	local name

	new_system build
	cp --sparse=always "$kernel_from" "$work/source.img"
	disks+=("$work/source.img")
	for name in "${@:2}"; do
		new_system_disk "$name"
	done
	in_guest "$1"
	disks=("${disks[@]:2}")
}

step_grub() {
	local cmdline kernel_from

	new_system build
	in_guest upgrade.install_released_tools grub.{set_up,list_root}
	firmware=bios in_guest grub.running_cache_is_reported
	firmware=bios in_guest grub.{root_is_refused,reinstall,move_boot}
	firmware=uefi in_guest grub.{only_root_is_cached,reinstall} \
		soft-reboot grub.only_root_is_cached
	firmware=bios in_guest grub.only_root_is_cached
	firmware=uefi in_guest grub.only_root_is_cached

	install_on grub.install_on_lvm sys1
	firmware=bios in_guest install.tools grub.list_physical_volume
	firmware=bios in_guest grub.{physical_volume_is_refused,attach_to_root,reinstall}
	firmware=bios in_guest grub.root_is_attached
	firmware=uefi in_guest grub.root_is_attached
}

step_luks() {
	local cmdline kernel_from

	install_on luks.install sys1 sys2
	firmware=bios in_guest install.tools luks.{attach_is_refused,list_every_level}
	firmware=bios in_guest luks.{every_level_is_cached,change_to_dracut} grub.reinstall \
		root.leave_dirty_data
	firmware=uefi in_guest luks.{every_level_is_cached,booted_by_dracut} root.survived_reboot
}

step_services() {
	local cmdline kernel_from lun=$work/lun.img

	new_system build files far group
	truncate -s 64M "$lun"
	in_guest install.tools multipath.{partitions_cannot_bypass,partition_in_use} \
		units.{many_links,configure}
	in_guest multipath.cached_at_boot units.{are_up,stopped_stays_stopped,leave_dirty_data} \
		soft-reboot units.after_soft_reboot multipath.{cached_at_boot,falls_back}
}

step_upgrade() {
	local cmdline kernel_from

	build_last_release
	new_system $released files
	in_guest upgrade.install_released_tools grub.set_up upgrade.configure
	firmware=bios in_guest upgrade.with_dirty_data
	firmware=bios in_guest upgrade.runs_the_new_release root.survived_reboot
}
