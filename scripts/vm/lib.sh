# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Shared by the scripts that run on the host.

set -euo pipefail
shopt -s inherit_errexit nullglob

ROOT=$(cd "${BASH_SOURCE[0]%/*}/../.." && pwd -P)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/dm-ramcache
# Recorded traces, which are no part of the project; see Documentation/testing.rst.
TRACES=$(realpath -m "${TRACES:-$ROOT/../shared/traces}")
export ROOT CACHE TRACES
# An ordinary user's PATH lacks depmod, modprobe and dmsetup.
export PATH=$PATH:/usr/sbin:/sbin
# The variables of a calling make, such as KERNELS or T, are not for kbuild.
unset MAKEFLAGS MAKELEVEL MFLAGS

# Progress goes to stderr, since several scripts answer on stdout.
note() {
	echo "==> $*" >&2
}

die() {
	echo "error: $*" >&2
	exit 1
}

# lock PATH: be the only one working on PATH until this script ends.
lock() {
	local fd

	mkdir -p "${1%/*}"
	exec {fd}>"$1.lock"
	flock "$fd"
}

# logged FILE COMMAND...: keep the output in FILE, and show its end on failure.
logged() {
	local log=$1

	shift
	"$@" >>"$log" 2>&1 && return
	tail -n 40 "$log" >&2
	die "$1 failed; the whole log is $log"
}

# candidate_version PACKAGE: the version that apt would install, if any.
candidate_version() {
	command -v apt-cache >/dev/null || return 0
	LC_ALL=C apt-cache policy "$1" |
		awk '$1 == "Candidate:" && $2 != "(none)" { print $2 }'
}

# unpack_packages DIR PACKAGE...: installing kernel packages would touch /boot.
unpack_packages() {
	local dir=$1 deb

	shift
	mkdir -p "$dir"
	(cd "$dir" && apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$@" >&2) ||
		die "cannot download $*; if the package lists are old, run apt-get update"
	for deb in "$dir"/*.deb; do
		dpkg -x "$deb" "$dir"
		rm "$deb"
	done
}

# newest_cached GLOB PACKAGE: what to use where apt does not offer PACKAGE.
newest_cached() {
	find "$CACHE" -maxdepth 1 -type d -name "$1" ! -name '*.part' 2>/dev/null |
		sort -V | tail -n 1 | grep . ||
		die "apt does not offer $2. The VM's kernels are Debian 12 packages:" \
			"run this in a Debian 12 container, or copy $CACHE from one."
}

# Without either flag /dev/kvm may exist, yet its guests hang.
kvm_works() {
	[[ -w /dev/kvm ]] && grep -qwE 'vmx|svm' /proc/cpuinfo
}

# new_run_folder NAME: print a fresh folder for logs, which is kept for a day.
new_run_folder() {
	local runs=$ROOT/build/runs

	mkdir -p "$runs"
	find "$runs" -mindepth 1 -maxdepth 1 -mtime +0 -exec rm -rf {} +
	mktemp -d "$runs/$1.XXXXXX"
}
