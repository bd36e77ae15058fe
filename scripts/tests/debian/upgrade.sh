# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# In the guest: the last release's packages give way to these.

# shellcheck source=scripts/tests/debian/system.sh
. "$ROOT/scripts/tests/debian/system.sh"

test_install_released_tools() {
	assert dpkg -i --no-triggers build/released-*/dm-ramcache-tools_*.deb
}

test_configure() {
	move_boot
	install_grub
	cat >/etc/ramcachetab <<-EOF
		root UUID=$(uuid_of "$DISK-root-part4") 64M $LAZY,warm
		files $DISK-files 32M $LAZY
	EOF
	assert update-initramfs -u
}

# Those of a kernel that the module does not support, against which any build fails.
add_old_headers() {
	mkdir -p /lib/modules/5.10.0-1-amd64/build/include
	touch /boot/config-5.10.0-1-amd64
}

test_with_dirty_data() {
	local output

	assert_root_is_on /dev/mapper/root
	dd if=/root/pattern of=/dev/mapper/files bs=1M oflag=direct
	leave_dirty before-reboot
	assert_dirty root
	add_old_headers

	output=$(dpkg -i build/dm-ramcache-{dkms,tools}_*.deb 2>&1) || fail "$output"
	assert_contains "$output" BUILD_EXCLUSIVE "dpkg's output"
	assert_eq "$(dkms status dm-ramcache)" \
		"dm-ramcache/$(package_version), $(uname -r), x86_64: installed" "dkms status"
	assert test ! -e /sys/module/dm_ramcache/version
	assert_that "$(column_of files dirty_blocks) == 2048" "dirty blocks"
	assert_eq "$(column_of root mode)" writeback "the mode"
	assert ramcachectl check
	assert ramcachectl status root
	assert_pattern /root/before-reboot
	assert install_grub
}

package_version() {
	dpkg-deb --field build/dm-ramcache-dkms_*.deb Version
}

test_runs_the_new_release() {
	assert dpkg --compare-versions "$(package_version)" gt \
		"$(dpkg-deb --field build/released-*/dm-ramcache-dkms_*.deb Version)"
	assert_eq "$(</sys/module/dm_ramcache/version)" "$(package_version)" "the module's version"
	assert_eq "$(ramcachectl -V | sed 's/.* //')" "$(package_version)" "the version of ramcachectl"
	assert_root_is_on /dev/mapper/root
	assert_pattern /dev/mapper/files "$DISK-files"
	wait_until has_exited ramcache-warm@root.service
	assert_eq "$(failed_units)" "" "failed units"
}
