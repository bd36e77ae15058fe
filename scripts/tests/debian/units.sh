# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# In the guest: the units stop, and start again, only when they should.

# shellcheck source=scripts/tests/debian/system.sh
. "$ROOT/scripts/tests/debian/system.sh"

# As long as those of an iSCSI partition.
long_link() {
	printf 'disk/by-path/ip-%s-iscsi-iqn.%0150d-lun-0' "$1" 0
}

assert_has_long_links() {
	local i

	udevadm settle
	for i in {1..20}; do
		assert test "/dev/$(long_link "$i")" -ef "$DISK-far"
	done
}

test_many_links() {
	local i

	for i in {1..20}; do
		echo "ENV{ID_SERIAL}==\"far\", SYMLINK+=\"$(long_link "$i")\""
	done >/etc/udev/rules.d/61-long-links.rules
	udevadm control --reload
	mkfs.ext4 -q -L far "$DISK-far"
	echo "far /dev/$(long_link 20) 1M policy=best" >>/etc/ramcachetab
	udevadm trigger --settle --action=change "$DISK-far"
	assert_unit_refused far "will be used without a cache"
	wait_until test /dev/disk/by-label/far -ef "$DISK-far"

	sed -i 's/ policy=best//' /etc/ramcachetab
	assert systemctl start ramcache@far.service
	assert_has_long_links
	assert test /dev/disk/by-ramcache/far -ef "$DISK-far"
	assert test /dev/disk/by-label/far -ef /dev/mapper/far
}

test_configure() {
	head -c 8M /dev/urandom >/root/pattern
	mkfs.ext4 -q "$DISK-files"
	mkdir /srv/files
	add_to_fstab "$DISK-files" /srv/files ext4
	vgcreate group "$DISK-group"
	lvcreate -n web -L 16M group
	cat >>/etc/ramcachetab <<-EOF
		files UUID=$(uuid_of "$DISK-files") 32M $LAZY
		web group/web 16M $LAZY,attach
	EOF
	assert ramcachectl check
}

test_are_up() {
	local name

	for name in files far web; do
		wait_until systemctl -q is-active "ramcache@$name.service"
	done
	wait_until column_has web mode writeback
	assert_eq "$(findmnt -no SOURCE /srv/files)" /dev/mapper/files "the mounted device"
	assert_eq "$(column_of files mode)" writeback "the mode"
	assert_eq "$(column_of far state)" ok "the state"
	assert_has_long_links
	assert_eq "$(failed_units)" "" "failed units"
}

# Everything that might ask for a unit again.
stir() {
	udevadm trigger --settle --subsystem-match=block --action=change
	printf '%s\n' '[Service]' Type=oneshot ExecStart=true >/run/systemd/system/other.service
	systemctl daemon-reload
	systemctl start other.service
	wait_until test -z "$(systemctl list-jobs --no-legend 'ramcache*')"
}

test_stopped_stays_stopped() {
	systemctl stop ramcache@{far,files,web}.service
	stir
	assert_fails systemctl is-active ramcache@{far,files,web}.service
	assert_eq "$(ramcachectl list -n -o name | sort | xargs)" "files lun" "the caches"
	assert_eq "$(column_of files mode)" writethrough "the mode of the mounted one"
	assert test ! -e /dev/disk/by-label/far

	ramcachectl start far
	wait_until systemctl -q is-active ramcache@far.service
	ramcachectl remove far
	stir
	assert test ! -e /dev/mapper/far
	systemctl restart ramcache@{far,files,web}.service
	test_are_up
}

# One cache is left stopped, which lasts until the next boot of any kind.
test_leave_dirty_data() {
	local file

	systemctl stop ramcache@far.service
	for file in /srv/files/data /dev/group/web; do
		dd if=/root/pattern of=$file bs=1M oflag=direct
	done
	assert_dirty files
	assert_dirty web
}

test_after_soft_reboot() {
	assert_eq "$(systemctl show -P SoftRebootsCount)" 1 "the number of soft reboots"
	# LVM deactivates its idle groups and leaves them so, whether or not they have a cache.
	vgchange -ay group
	test_are_up
	assert_pattern /srv/files/data /dev/group/web
}
