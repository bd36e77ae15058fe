# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

test_checkpatch() {
	local source

	source=$(scripts/vm/kernel-source)
	project_files -name '*.[ch]'
	# Seeing our .git, checkpatch would take the kernel's source for a git tree too.
	GIT_DIR=$TMP/none assert "$source/scripts/checkpatch.pl" --root="$source" \
		--strict --terse --show-types --file "${FILES[@]}"
}

test_shellcheck() {
	project_files -name '*.sh' -o -perm -u+x -exec grep -qE '^#!.*sh$' {} ';'
	assert shellcheck --external-sources "${FILES[@]}"
}

test_mypy() {
	project_files -name '*.py'
	assert mypy --strict --cache-dir build/mypy "${FILES[@]}"
}

test_planted_bugs_apply() {
	project_files -path './scripts/tests/planted/*.patch'
	assert patch -s -p1 --dry-run --force --fuzz=0 -i <(cat "${FILES[@]}")
}
