# SPDX-License-Identifier: GPL-2.0
# Turn a kernel log holding KTAP into "ok|FAIL|skip SUITE.CASE" lines.
# Suites are not indented, cases are by four, and their parameters by eight.

{
	sub(/^\[[^]]*\] /, "")
	match($0, /^ */)
	depth = RLENGTH / 4
}

depth == 1 && $2 == "Subtest:" { suite = $3 }

$1 ~ /^1\.\.[0-9]+$/ && depth < 2 { planned += substr($1, 4) }

$1 == "ok" {
	seen += depth < 2
	if (depth == 1) {
		print (/# SKIP/ ? "skip" : "ok"), suite "." $3
		passed += !/# SKIP/
	}
}

$1 == "not" && $2 == "ok" {
	seen += depth < 2
	print "FAIL", (depth ? suite "." : "") $4
}

END {
	if (!passed)
		print "FAIL no_case_passed"
	if (seen != planned)
		print "FAIL planned_" planned "_results_but_saw_" seen
}
