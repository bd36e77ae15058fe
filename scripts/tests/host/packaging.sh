# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# make install and make docs. The packages are tested by make test-debian.

test_install_and_uninstall() {
	local stage="$TMP/a stage" prefix=/opt/cache

	make -s install DESTDIR="$stage" PREFIX=$prefix
	assert_eq "$(find "$stage" -type f ! -path "$stage$prefix/*" ! -name '*.ko')" "" "stray files"
	assert_eq "$("$stage$prefix/bin/ramcache-sim" --version | sed 's/.* //')" \
		"$("$stage$prefix/sbin/ramcachectl" --version | sed 's/.* //')" "the simulator's version"
	assert grep -q dirty_ratio "$stage$prefix/share/man/man4/dm-ramcache.4"
	assert test -x "$stage$prefix/lib/systemd/system-generators/ramcache-generator"
	assert grep -q "^ExecStart=$prefix/sbin/" "$stage$prefix/lib/systemd/system/ramcache@.service"
	assert_fails grep -rE '@[A-Z]+@' "$stage$prefix"/{lib,share}

	make -s uninstall DESTDIR="$stage" PREFIX=$prefix
	assert_eq "$(find "$stage" ! -type d)" "" "what is left"
	assert_says "PREFIX must" make -s uninstall DESTDIR="$stage" PREFIX='/a b'
	assert_says "BOOTDIR must" make -s uninstall DESTDIR="$stage" BOOTDIR=lib
}

test_manual_builds() {
	assert make -s docs
}

test_man_pages_name_every_option() {
	local program option

	for program in ramcachectl ramcache-sim; do
		for option in $(build/$program --help | grep -oE -e '--[a-z-]+'); do
			assert grep -qe "$option" Documentation/$program.rst
		done
	done
}
