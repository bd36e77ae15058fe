# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # the caller sets $out, the folder for its logs
# Shared by run and run-soak: choosing tests by name, jobs, and the summary.

# shellcheck source=scripts/vm/lib.sh
. "${BASH_SOURCE[0]%/*}/../vm/lib.sh"

cd "$ROOT" || exit
names=("$@")
MAX_JOBS=${JOBS:-2}

# cases GROUP...: print every test as GROUP/FILE.CASE.
cases() {
	local group file

	for group; do
		for file in "scripts/tests/$group"/*.sh; do
			sed -nE "s|^test_(\w+)\(\).*|$group/$(basename "$file" .sh).\1|p" "$file"
		done
	done
}

# matching NAME: filter the output of cases.
matching() {
	awk -F '[/.]' -v name="$1" '$1 == name || $2 == name || $2 "." $3 == name'
}

# selected GROUP...
selected() {
	local name

	((${#names[@]})) || cases "$@"
	for name in "${names[@]}"; do
		cases "$@" | matching "$name"
	done
}

# check_names GROUP...
check_names() {
	local name

	for name in "${names[@]}"; do
		[[ $(cases "$@" | matching "$name") ]] ||
			die "no test named \"$name\"; there are:"$'\n'"$(cases "$@")"
	done
}

# host_job TEST...
host_job() {
	RESULTS=$out/host scripts/tests/run-cases host "$@"
}

# start PLACE COMMAND...: PLACE fails unless its job gets to withdraw this line.
start() {
	mkdir "$out/$1"
	echo "FAIL $1: the run itself; see the error above" >"$out/$1/unfinished"
	if (($(jobs -rp | wc -l) >= MAX_JOBS)); then
		wait -n || true
	fi
	set -m
	{
		"${@:2}"
		rm "$out/$1/unfinished"
	} </dev/null &
	set +m
}

# Each job is a process group, so that an interrupt can end all of it.
stop_jobs() {
	local job

	for job in $(jobs -rp); do
		kill -- "-$job"
	done
}

summarize() {
	echo
	cat /dev/null "$out"/*/{verdicts,unfinished} | awk -v out="${out#"$ROOT"/}" '
		{ count[$1]++ }
		$1 == "FAIL" { print }
		END {
			if (!count["ok"] && !count["FAIL"]) {
				print "FAIL no test ran"
				count["FAIL"]++
			}
			print "Logs are in " out
			printf "%d passed, %d failed", count["ok"], count["FAIL"]
			print count["skip"] ? ", " count["skip"] " skipped" : ""
			exit count["FAIL"] > 0
		}'
}
