# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# QEMU's command line, which these functions put together in the array qemu.

# new_machine MEGABYTES [KERNEL INITRAMFS KERNEL_ARGS]: without those, the firmware boots a disk.
new_machine() {
	# With norandmaps the emulator can reuse its translations from one process to the next.
	local common='console=ttyS0 panic=-1 no_timer_check mitigations=off norandmaps'

	qemu=(qemu-system-x86_64 -M q35 -m "$1" -nodefaults -display none -nic none -no-reboot)
	(($# == 1)) || qemu+=(-kernel "$2" -initrd "$3" -append "$common $4")
}

# add_cpus COUNT[,TOPOLOGY]
add_cpus() {
	if kvm_works; then
		qemu+=(-accel kvm -smp "$1" -cpu host)
	else
		qemu+=(-accel tcg -smp "$1" -cpu Nehalem)
	fi
}

add_counting_cpu() {
	# With ERMS a whole page would be copied by one instruction.
	qemu+=(-accel tcg -smp 1 -cpu 'max,-erms,-fsrm' -icount 'shift=0,sleep=off')
}

# add_numa_nodes NODES CPUS MEGABYTES: CPU n goes to node n % NODES.
add_numa_nodes() {
	local node cpu cpus size

	for ((node = 0; node < $1; node++)); do
		cpus='' size=$(($3 / $1 + (node ? 0 : $3 % $1)))
		for ((cpu = node; cpu < $2; cpu += $1)); do
			cpus+=,cpus=$cpu
		done
		qemu+=(
			-object "memory-backend-ram,id=node$node,size=${size}M"
			-numa "node,nodeid=$node,memdev=node$node$cpus"
		)
	done
}

# add_log ID FILE: the next serial port. QEMU wants the commas in a path doubled.
add_log() {
	qemu+=(-chardev "file,id=$1,path=${2//,/,,}" -serial "chardev:$1")
}

# add_disk FILE DRIVE_OPTIONS DEVICE_OPTIONS
add_disk() {
	local id=disk${#qemu[@]}

	qemu+=(
		-drive "if=none,id=$id,format=raw,$2,file=${1//,/,,}"
		-device "virtio-blk-pci,drive=$id,$3"
	)
}

# add_multipath_disk FILE: a SCSI disk that is reached by two paths.
add_multipath_disk() {
	local path

	qemu+=(-device 'virtio-scsi-pci,id=scsi')
	for path in 0 1; do
		qemu+=(
			-drive "if=none,id=path$path,format=raw,file.locking=off,file=${1//,/,,}"
			-device "scsi-hd,drive=path$path,scsi-id=$path,serial=lun,wwn=0x5000000000000001"
		)
	done
}
