# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug oldest newest 6.12

# Unmounting empties the page cache, so what is read afterwards comes from below.
test_files_survive_and_origin_stands_alone() {
	local mnt=$TMP/mnt

	loop_origin 32M
	create_cache 1M
	mkdir "$mnt" "$TMP/files"
	head -c 3000001 /dev/urandom >"$TMP/files/large"
	cp -r "$ROOT/scripts/vm" "$TMP/files"

	in_background next_choice policy
	mkfs.ext4 -q "$DEV"
	mount -o discard "$DEV" "$mnt"
	cp -r "$TMP/files" "$mnt/doomed"
	sync -f "$mnt"
	rm -r "$mnt/doomed"
	cp -r "$TMP/files" "$mnt/kept"
	umount "$mnt"
	mount "$DEV" "$mnt"
	assert diff -r "$TMP/files" "$mnt/kept"
	umount "$mnt"
	stop_background
	get stats/read_hits
	assert_that "$VALUE > 0" "hits"

	dm remove cache
	assert e2fsck -fn "$ORIGIN"
	mount -o ro "$ORIGIN" "$mnt"
	assert diff -r "$TMP/files" "$mnt/kept"
}
