# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Reading ramcachetab, and what udev and systemd are told of it.

FIXTURE=scripts/tests/fixtures/ramcachetab-v1

# parsed FILE
parsed() {
	ctl check --bytes --tab "$1" | tr -s ' ' | sed 's/^ //; s/ $//'
}

test_version_1() {
	local edit

	for edit in '' 's/$/\r/' '1s/^/\xef\xbb\xbf/'; do
		sed "$edit" $FIXTURE >"$TMP/tab"
		assert diff $FIXTURE.expected <(parsed "$TMP/tab")
	done
	tr '\n' '\r' <$FIXTURE | head -c -1 >"$TMP/tab"
	assert diff $FIXTURE.expected <(parsed "$TMP/tab")
}

test_share_of_ram() {
	local size page

	page=$(getconf PAGESIZE)
	echo "x /dev/a 25%" >"$TMP/tab"
	read -r _ _ _ size _ < <(ctl check --bytes --noheadings --tab "$TMP/tab")
	assert_eq "$size" $((($(getconf _PHYS_PAGES) >> 2) * page)) "a quarter of RAM"
}

test_bad_lines_spare_the_others() {
	local line says

	while IFS='|' read -r line says; do
		printf 'first /dev/a 1M\r\n%b\nlast /dev/z 1M' "$line" >"$TMP/tab"
		assert_says "$says" ctl check --tab "$TMP/tab"
		assert_contains "$OUTPUT" "$TMP/tab:2: " "the report"
		assert_eq "$(grep -cE '^ +(1 first|3 last) ' <<<"$OUTPUT")" 2 "good lines"
	done <<-EOF
		x|device is missing
		x /dev/b|size is missing
		x sdb 1M|is not a device
		x UUID= 1M|names no device
		x /dev/b 1,5G|is not a size
		x /dev/b 1.2.3G|is not a size
		x /dev/b 1.G|is not a size
		x /dev/b 1e3M|is not a size
		x /dev/b 300000.5|is not a size
		x /dev/b 2 GB|without a unit is bytes
		x /dev/b 1M min_size=1MX|is not a size
		x /dev/b 1024.1T|limit is 1024T
		x /dev/b -1|is not a size
		x /dev/b 255K|smallest cache is 256K
		x /dev/b 0%|smallest cache is 256K
		x /dev/b 101%|up to 100%
		x /dev/b 1025T|limit is 1024T
		x /dev/b 18446744073709551617|limit is 1024T
		x /dev/b 1M a=1, b=2|a field too many
		x /dev/b 1M noatime|is not an option; "ramcachectl check --help"
		x /dev/b 1M noatuo|did you mean "noauto"?
		x /dev/b 1M writeback|did you mean "mode=writeback"?
		x /dev/b 1M mode|has no value
		x LABEL='a b 1M|not closed
		x /dev/b 1M mode=|has no value
		x /dev/b 1M mode=a,mode=b|given twice
		x /dev/b 1M mode="a b"|cannot be a value
		x /dev/b 1M cache_size=2M|third field
		x LABEL="b 1M|not closed
		x /dev/b\\0 1M|NUL
		x LABEL=donn\\xe9es 1M|is not UTF-8
		../x /dev/b 1M|cannot be a name
		x%i\\033 /dev/b 1M|"x%i\\x1b" cannot be a name
		first /dev/b 1M|line 1 has the name
		x /dev/a 1M|line 1 has this device
		$(printf 'n%.0s' {1..57}) /dev/b 1M|up to 56
		x /$(printf 'd%.0s' {1..255}) 1M|limit is 255
		x /dev/b 1M $(printf 'k%d=1,' {1..33})|limit is 32
		x /dev/b 1M $(printf '%4090s' '')|limit is 4096
	EOF
}

test_what_people_type() {
	local line means

	while IFS='|' read -r line means; do
		echo "x $line" >"$TMP/tab"
		assert ctl check --tab "$TMP/tab"
		assert_eq "$(parsed "$TMP/tab" | tail -n 1)" "1 x $means" "the reading of $line"
	done <<-'EOF'
		/dev/a 1.5M|/dev/a 1572864 -
		/dev/a .5mib|/dev/a 524288 -
		/dev/a 2MB min_size=0.25MB|/dev/a 2097152 min_size=256K
		/dev/a 1M Mode=WriteBack|/dev/a 1048576 mode=WriteBack
		/dev/a 1M ro,nofail|/dev/a 1048576 read-only,nofail
		/dev/a 1M readonly,discard|/dev/a 1048576 read-only
		/dev/a 1M ro,noauto,rw,auto|/dev/a 1048576 -
		/dev/a 1M x-initrd.attach,X-a,x-systemd.after=/a@b,comment=c|/dev/a 1048576 -
		LABEL='a # b' 1M policy='arc'|LABEL=a # b 1048576 policy=arc
		'/dev/a "b"' '1M' 'ro,warm'|/dev/a "b" 1048576 read-only,warm
		LABEL=Bob's 1M # it's his|LABEL=Bob's 1048576 -
		LABEL='tis 1M # so'|LABEL='tis 1048576 -
	EOF
}

test_settings_are_judged_as_by_the_module() {
	local options says

	while IFS='|' read -r options says; do
		printf '%s\n' "good /dev/a 1M policy=2q" "x /dev/b 2M $options" >"$TMP/tab"
		assert_says "$says" ctl check --tab "$TMP/tab"
		assert_eq "$(grep -o 'tab:[0-9]*:' <<<"$OUTPUT" | sort -u)" tab:2: "the lines at fault"
	done <<-'EOF'
		mode=write-back|did you mean "writeback"?
		policy=s3-fifo|did you mean "s3fifo"?
		policy=best|"best" is not known; allowed: lru clock
		plicy=arc|"plicy" is not a setting; did you mean "policy"?
		readahead=64|did you mean "readahead_kb"?
		lru_k_depth=0|from 1 to 4
		dirty_expire_ms=30s|a whole number from 0 to
		prefetch=yes,dirty_ratio=101|from 0 to 100
		min_size=3M|allowed: 0 to 2M
		shards=1024|does not suit a cache_size
		noauto=1|noauto takes no value
		ro=0|ro takes no value
		warm=1|warm takes no value
	EOF
}

# A file for another machine may have a newer module's setting, but these are none.
test_misspelt_keys_fail() {
	local option meant

	while IFS='|' read -r option meant; do
		echo "x /dev/a 1M $option" >"$TMP/tab"
		assert_says "did you mean \"$meant\"?" ctl check --tab "$TMP/tab"
	done <<-'EOF'
		polcy=arc|policy
		plcy=auto|policy
		pol=ark|policy
		MDOE=wb|mode
		dirty_bg=10|dirty_background_ratio
		eviction=arc|policy=arc
		cache_mode=writeback|mode=writeback
		noatuo=1|noauto
		read_only=yes|read-only
		RO=1|ro
	EOF
	echo "x /dev/a 1M numa=auto,checksum=none,prefetch_depth=2" >"$TMP/tab"
	assert ctl check --tab "$TMP/tab"
}

# Every setting of the module is in the help, and check accepts the default that it shows.
test_settings_come_from_the_module() {
	local name initial

	ctl set --help | tr -s ' \n' ' ' >"$TMP/help"
	while read -r name initial; do
		assert grep -q " $name .* default $initial " "$TMP/help"
		echo "x /dev/a 1M $name=$initial" >"$TMP/tab"
		assert ctl check --tab "$TMP/tab"
	done < <(awk -F '"' '/\.name =/ { name = $2 } /\.initial = "/ { print name, $2 }' kmod/settings.c)
}

# warnings LINE...: the lines of which check warns, and why.
warnings() {
	printf '%s\n' "$@" >"$TMP/tab"
	assert ctl check --tab "$TMP/tab" >/dev/null 2>"$TMP/warnings"
	sed -E 's/.*tab:([0-9]+): warning: (with |")?([a-z_]+).*/\1 \3/' "$TMP/warnings" | xargs
}

test_risky_settings_warn() {
	assert_eq "$(warnings "a /dev/a 90% unsafe_ignore_flush=0,min_size=70%")" "" "the warnings"
	assert_eq "$(warnings "a /dev/a 1M unsafe_ignore_flush=1")" "1 unsafe_ignore_flush" "the warnings"
	assert_eq "$(warnings "a /dev/a 90% min_size=87.5%")" "1 min_size" "the warnings"
	assert_eq "$(warnings {"a /dev/a","b /dev/b"}" 40% min_size=40%")" "2 min_size" "the warnings"
	assert_eq "$(warnings "a /dev/a 1024T")" "1 cache_size" "the warnings"
	assert_eq "$(warnings "a /dev/a 1M colour=red")" "1 colour" "the warnings"
}

test_bad_files() {
	assert_says "too long" ctl check --tab /dev/zero
	assert_says "No such file" ctl check --tab "$TMP/none"
	assert_says "Is a directory" ctl check --tab "$TMP"
	iconv -f UTF-8 -t UTF-16 $FIXTURE >"$TMP/tab"
	assert_says "save it as UTF-8" ctl check --tab "$TMP/tab"
	seq 257 | sed 's|.*|c& /dev/d& 1M|' >"$TMP/tab"
	assert_says ":257: too many caches" ctl check --tab "$TMP/tab"
}

test_units() {
	ctl generate-units --tab $FIXTURE "$TMP"
	assert_eq "$(tail -n 2 "$TMP/ramcache@pv-0.service.d/order.conf" | xargs -d '\n')" \
		'Before=blockdev@dev-mapper-pv\x2d0.target Before=local-fs-pre.target' "a local cache"
	assert grep -q '^After=remote-fs-pre.target' "$TMP/ramcache@indented.service.d/order.conf"
	assert test ! -e "$TMP/sysinit.target.wants"

	echo bad >"$TMP/tab"
	ctl generate-units --tab "$TMP/tab" "$TMP"
	assert test -L "$TMP/sysinit.target.wants/ramcachetab.service"
}

test_option_warm() {
	printf '%s\n' "hot-1 /dev/a 1M warm,noauto" "cold /dev/b 1M" >"$TMP/tab"
	assert_eq "$(parsed "$TMP/tab" | cut -d ' ' -f 5 | xargs)" "OPTIONS noauto,warm -" \
		"the options"
	ctl generate-units --tab "$TMP/tab" "$TMP"
	assert grep -qx 'Wants=ramcache-warm@%i.service ramcache-save@%i.timer' \
		"$TMP/ramcache@hot-1.service.d/order.conf"
	assert_fails grep -E 'warm|save' "$TMP/ramcache@cold.service.d/order.conf"
}

test_option_attach() {
	printf '%s\n' "web vg/web 1M attach" "later UUID=1 1M attach,noauto" >"$TMP/tab"
	assert_contains "$(parsed "$TMP/tab")" "1 web /dev/vg/web 1048576 attach" "the lines"
	ctl generate-units --tab "$TMP/tab" "$TMP"
	assert_eq "$(ls "$TMP/sysinit.target.wants")" ramcache@web.service "the wanted units"
	assert_eq "$(DEVLINKS=/dev/vg/web ctl udev-properties --tab "$TMP/tab" --sysroot "$TMP" dm-1)" \
		"" "the answer to udev"
	assert_eq "$(ctl initramfs-tab --tab "$TMP/tab")" "" "the lines for the initramfs"

	printf '%s\n' "a vg/a 1M" "b vg/b 1M attach,ro" "c vg/c 1M attach,initramfs" >"$TMP/tab"
	assert_says ':1: "vg/a" is not a device' ctl check --tab "$TMP/tab"
	assert_contains "$OUTPUT" ":2: read-only does not go with attach" "the report"
	assert_contains "$OUTPUT" ":3: initramfs does not go with attach" "the report"
}

test_lines_for_the_initramfs() {
	printf '%s\n' "early \"/dev/no such\" 1M initramfs,ro,warm,mode=writeback" \
		"late /dev/absent 2M mode=writeback" "never /dev/unused 1M noauto" >"$TMP/tab"
	assert_eq "$(ctl initramfs-tab --tab "$TMP/tab")" "$(printf '%s\n' \
		'early /dev/no\040such 1048576 initramfs,read-only,mode=writeback' \
		'late /dev/absent 2097152')" "the lines"
}

test_systemd_accepts_the_units() {
	local file name

	command -v systemd-analyze >/dev/null || skip "systemd-analyze is not installed"
	for file in scripts/packaging/boot/*.{service.in,timer}; do
		name=${file##*/}
		sed "s|@SBINDIR@|$ROOT/build|" "$file" >"$TMP/${name%.in}"
	done
	printf '%s\n' "hot-1 /dev/a 1M warm" "web vg/web 1M attach" >"$TMP/tab"
	ctl generate-units --tab "$TMP/tab" "$TMP"
	SYSTEMD_UNIT_PATH=$TMP: assert systemd-analyze verify --man=no ramcache@{hot-1,web}.service \
		ramcache-{warm,save}@hot-1.service ramcache-save@hot-1.timer ramcache-coldplug.service \
		2>"$TMP/complaints"
	assert_fails grep ramcache "$TMP/complaints"
}

test_purge_removes_the_saved_lists() {
	local action script=scripts/packaging/debian/dm-ramcache-tools.postrm

	mkdir -p "$TMP"/var/lib/{ramcache,other}
	touch "$TMP/var/lib/ramcache/a.list"
	for action in remove upgrade; do
		DPKG_ROOT=$TMP assert sh $script $action
		assert test -e "$TMP/var/lib/ramcache/a.list"
	done
	DPKG_ROOT=$TMP assert sh $script purge
	assert_eq "$(ls "$TMP/var/lib")" other "what is left"
	DPKG_ROOT=$TMP assert sh $script purge
}

# udev_answer PROPERTY=VALUE...
udev_answer() {
	env "$@" "$ROOT/build/ramcachectl" udev-properties --tab $FIXTURE --sysroot "$TMP" sdq
}

test_udev() {
	assert_eq "$(udev_answer 'ID_FS_LABEL_ENC=my\x20disk' \
		'DEVLINKS=/dev/disk/by-label/my\x20disk /dev/disk/by-path/p /dev/disk/by-uuid/1')" \
		"$(printf '%s\n' RAMCACHE_UNIT=ramcache@link.service RAMCACHE_ORIGIN_OF=link \
			'RAMCACHE_LINKS=disk/by-path/p disk/by-ramcache/link')" "the answer"
	assert_contains "$(udev_answer ID_FS_UUID_ENC=0b5e3c1a-7d52)" OF=tabs "the answer"
	assert_contains "$(udev_answer 'DEVLINKS=/dev/x /dev/disk/by-id/x#y')" OF=quoted "the answer"
	assert_eq "$(udev_answer 'ID_FS_LABEL_ENC=far\x20away')" "" "the answer for noauto"
	assert_eq "$(udev_answer DEVNAME=/dev/sdb1)" "" "the answer for another device"
}

test_udev_keeps_many_links() {
	local links answer

	links=$(printf '/dev/disk/by-path/%0200d ' {1..30})
	answer=$(udev_answer ID_FS_UUID_ENC=0b5e3c1a-7d52 "DEVLINKS=/dev/disk/by-uuid/1 ${links% }" |
		sed -n 's/^RAMCACHE_LINKS[_0-9]*=//p')
	assert_that "$(wc -L <<<"$answer") < 1024" "the longest property"
	assert_eq "$(xargs -n 1 <<<"$answer" | sort | xargs)" "${links//\/dev\//}disk/by-ramcache/tabs" \
		"the links"
}

# mock_device NODE MINOR [DM_NAME DM_UUID]
mock_device() {
	local folder=$TMP/sys/class/block/$1

	mkdir -p "$folder"/{dm,holders,slaves}
	echo "254:$2" >"$folder/dev"
	echo "${3-}" >"$folder/dm/name"
	echo "${4-}" >"$folder/dm/uuid"
}

test_mapped_partition_of_an_origin() {
	local block=$TMP/sys/class/block

	mock_device dm-0 0 lun mpath-1
	mock_device sdq 1 lun-part1 part1-mpath-1
	mock_device dm-2 2 fast RAMCACHE-fast
	touch "$block"/{sdq/slaves/dm-0,dm-0/holders/{dm-1,sdq}}
	assert_eq "$(udev_answer)" "" "the answer while there is no cache"
	touch "$block/dm-0/holders/dm-2"
	assert_eq "$(udev_answer)" RAMCACHE_BYPASSES=fast "the answer"
}

# dracut_depends MODULE...: as a dracut that has these modules would hear it.
# shellcheck disable=SC2030 # for the file that is read
dracut_depends() (
	dracutbasedir=$(mktemp -dp "$TMP")
	mkdir -p "${@/#/$dracutbasedir/modules.d/}"
	. scripts/packaging/boot/module-setup.sh.in
	depends | xargs
)

test_dracut_versions() {
	local hooks wait='initqueue/finished/devexists-\x2fdev\x2fmapper\x2froot.sh'

	assert_eq "$(dracut_depends 90dm 99base)" dm "the dependencies in dracut 106"
	assert_eq "$(dracut_depends 70dm 77initqueue)" "dm initqueue" "the dependencies in dracut 108"
	for hooks in {lib,var/lib}/dracut/hooks; do
		install -D /dev/null "$TMP/$hooks/$wait"
		(initdir=$TMP && . scripts/packaging/boot/module-setup.sh.in && forget_wait_for root)
		assert test ! -e "$TMP/$hooks/$wait"
	done
}

test_dkms_skips_old_kernels() {
	local pattern release

	pattern=$(sed -n 's/^BUILD_EXCLUSIVE_KERNEL="\(.*\)"/\1/p' scripts/packaging/dkms.conf)
	for release in 4.19.0-27 5.10.0-33 5.16.1 6.0.0-6 6.1.0-9 6.12.9 7.0.1 10.2; do
		[[ ! $release =~ $pattern ]] || echo "$release"
	done >"$TMP/built"
	assert_eq "$(xargs <"$TMP/built")" "6.1.0-9 6.12.9 7.0.1 10.2" "the kernels to build for"
}

test_second_bearer_of_a_tag_is_not_hidden() {
	local cache=$TMP/sys/class/block/dm-0

	mkdir -p "$cache"/{dm,ramcache}
	echo 254:0 >"$cache/dev"
	echo tabs >"$cache/dm/name"
	assert_eq "$(udev_answer ID_FS_UUID_ENC=0b5e3c1a-7d52)" RAMCACHE_UNIT=ramcache@tabs.service \
		"the answer"
}

test_tags_may_be_quoted() {
	echo "x LABEL='data' 1M" >"$TMP/tab"
	assert_contains "$(parsed "$TMP/tab")" " LABEL=data " "the line"
}
