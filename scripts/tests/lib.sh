# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Assertions. A test also fails when any command in it does, or when it asserts
# nothing. $TMP is its own empty folder.
#
# Outcomes are left in files, so that one reached in a subshell, a pipeline or
# a background job still counts.

# fail MESSAGE
fail() {
	local i

	{
		echo "$*"
		for ((i = 1; i < ${#FUNCNAME[@]}; i++)); do
			[[ ${BASH_SOURCE[i]} == *.sh ]] || break
			echo "  in ${FUNCNAME[i]}, ${BASH_SOURCE[i]##*/}:${BASH_LINENO[i - 1]}"
		done
	} >>"$TMP.failed"
	exit 1
}

# skip REASON
skip() {
	echo "$*" >"$TMP.skipped"
	exit 0
}

checked() {
	: >"$TMP.checked"
}

# report_part ok|FAIL|skip NAME: for a test that runs tests of its own.
report_part() {
	checked
	echo "$*" >>"$TMP.parts"
}

# assert COMMAND...
assert() {
	checked
	"$@" || fail "status $? from: $*"
}

# assert_fails COMMAND...: leaves what it printed in $OUTPUT.
assert_fails() {
	local status=0

	checked
	"$@" >"$TMP.output" 2>&1 || status=$?
	IFS= read -rd '' OUTPUT <"$TMP.output" || true
	((status != 0)) || fail "should have failed: $*"
	((status < 126)) || fail "did not run, or crashed: $*: $OUTPUT"
}

# assert_eq ACTUAL EXPECTED WHAT
assert_eq() {
	checked
	[[ $1 == "$2" ]] || fail "$3 is \"$1\", expected \"$2\""
}

# assert_that ARITHMETIC WHAT
assert_that() {
	checked
	(($1)) || fail "$2: $1 does not hold"
}

# assert_contains TEXT PART WHAT
assert_contains() {
	checked
	[[ $1 == *"$2"* ]] || fail "$3 lacks \"$2\": $1"
}

# nap SECONDS: sleep without starting a process, on a pipe that stays empty.
nap() {
	read -rt "$1" -u "$nap_fd" || true
}
exec {nap_fd}<> <(:)

need_traces() {
	[[ -d $TRACES ]] || skip "no traces in $TRACES"
}

# project_files FIND_TEST...: sets the array FILES.
project_files() {
	mapfile -t FILES < <(find . \( -path ./.git -o -path ./build \) -prune -o \
		-type f ! -name '*.mod.c' \( "$@" \) -printf '%P\n' | sort)
	assert_that "${#FILES[@]} > 0" "number of files"
}

ctl() {
	"$ROOT/build/ramcachectl" "$@"
}

# assert_says TEXT COMMAND...: COMMAND fails, and TEXT is in what it printed.
assert_says() {
	assert_fails "${@:2}"
	assert_contains "$OUTPUT" "$1" "the output of ${*:2}"
}

# A blocked signal stays pending across exec, so it arrives at the worst moment.
ctl_interrupted() {
	# shellcheck disable=SC2016 # for that shell to expand
	env --block-signal=INT sh -c 'kill -INT $$ && exec "$@"' - "$ROOT/build/ramcachectl" "$@"
}
