# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Calls go down the list in each part's file "layers", and never in a circle of files.

# list_calls SOURCES OBJECTS: print "CALLER CALLEE SYMBOL" for each use of another file's symbol.
list_calls() {
	(cd "$1" && find . -name '*.c' -printf '%P\n') | sed 's/c$/o/' | (cd "$2" && xargs nm -A -g) |
		awk '{ sub(/\.o:.*/, ".c", $1) }
			$(NF - 1) == "U" { uses[$1 " " $NF]; next }
			{ home[$NF] = $1 }
			END {
				for (use in uses)
					if (split(use, part) && part[2] in home)
						print part[1], home[part[2]], part[2]
			}'
}

# upward LAYERS: print those of the calls that go up, or that concern a file with no rank.
upward() {
	awk 'function rank_of(file) {
			if (!(file in rank) && !sub(/\/[^\/]*$/, "", file))
				file = "."
			return file in rank ? rank[file] : 0
		}
		NR == FNR { for (i = 1; i <= NF && $i !~ /^#/; i++) rank[$i] = NR; next }
		!rank_of($1) || rank_of($1) > rank_of($2)' "$1" -
}

# assert_layered SOURCES OBJECTS
assert_layered() {
	list_calls "$1" "$2" >"$TMP/calls"
	assert_that "$(wc -l <"$TMP/calls") > 50" "the number of calls"
	assert_eq "$(upward "$1/layers" <"$TMP/calls")" "" "the calls that go up"
	assert tsort <(cut -d ' ' -f 1,2 "$TMP/calls") >/dev/null
}

test_module() {
	scripts/vm/build-module 6.12
	assert_layered kmod build/6.12/kmod
	assert_fails grep -r 'compressed/tier.h' kmod/io
}

test_ramcachectl() {
	assert_layered scripts/ctl build/ctl
}

test_simulator() {
	assert_layered scripts/sim build/sim
}
