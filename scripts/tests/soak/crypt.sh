# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs on: 6.12
# LUKS above a cache, and below one.

# shellcheck source=scripts/tests/stacks.sh
. "$ROOT/scripts/tests/stacks.sh"

PLAIN=/dev/mapper/plain

# format DEVICE: with the cheapest header and key derivation that are allowed.
format() {
	modprobe dm_crypt
	echo "$SEED" >"$TMP/key"
	cryptsetup luksFormat --batch-mode --pbkdf pbkdf2 --pbkdf-force-iterations 1000 \
		--key-size 256 --sector-size 512 --offset 2048 "$1" "$TMP/key"
}

# unlock DEVICE
unlock() {
	assert cryptsetup open --allow-discards --key-file "$TMP/key" "$1" plain
}

crypt_above() {
	null_origin 48 irqmode=2 completion_nsec=1000000 discard=1
	create_small_cache
	format "$CACHE_DEV"
	unlock "$CACHE_DEV"
	use_filesystem ext4 $PLAIN
	cryptsetup close plain
	remove_cache

	unlock "$ORIGIN"
	check_filesystem ext4 $PLAIN
	cryptsetup close plain
}

crypt_below() {
	local disk

	loop_origin 48M
	disk=$ORIGIN
	format "$disk"
	unlock "$disk"
	find_cache plain
	use_origin "$DEV"
	create_small_cache
	use_filesystem ext4 "$CACHE_DEV"
	remove_cache
	cryptsetup close plain

	unlock "$disk"
	check_filesystem ext4 $PLAIN
	cryptsetup close plain
}

test_above() {
	in_both_modes crypt_above
}

test_below() {
	in_both_modes crypt_below
}
