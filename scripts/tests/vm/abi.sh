# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# usually: debug oldest newest 6.12
# Documentation/ABI against the real folder.

# Sets PROMISED[path] to RW, RO or WO. A <word> in a path stands for any name.
read_abi_page() {
	local key value path paths=()

	while read -r key value; do
		if [[ $key == What: ]]; then
			paths+=("${value#'/sys/block/dm-<N>/ramcache/'}")
		elif [[ $key =~ ^\((RW|RO|WO)\)$ ]]; then
			for path in "${paths[@]}"; do
				PROMISED[${path/<*>/*}]=${BASH_REMATCH[1]}
			done
			paths=()
		fi
	done <"$ROOT/Documentation/ABI/sysfs-block-ramcache"
	assert_eq "${paths[*]}" "" "the entries with no (RW), (RO) or (WO)"
}

test_page_matches_sysfs() {
	local -A PROMISED=() seen=() access=([644]=RW [444]=RO [200]=WO)
	local mode file pattern found

	read_abi_page
	null_origin 4
	create_cache 1M
	find "$SYS" -type f -printf '%m %P\n' >"$TMP/files"
	while read -r mode file; do
		found=
		for pattern in "${!PROMISED[@]}"; do
			# shellcheck disable=SC2053 # it is a pattern
			[[ $file != $pattern ]] || found=${PROMISED[$pattern]} seen[$pattern]=yes
		done
		assert_eq "$found" "${access[$mode]}" "the ABI page's entry for $file"
	done <"$TMP/files"
	for pattern in "${!PROMISED[@]}"; do
		assert_eq "${seen[$pattern]-no}" yes "the presence in sysfs of $pattern"
	done
}

test_module_has_the_version_of_the_tools() {
	null_origin 4
	create_cache 1M
	assert_eq "$(</sys/module/dm_ramcache/version)" "$(ctl -V | sed 's/.* //')" "the version"
}
