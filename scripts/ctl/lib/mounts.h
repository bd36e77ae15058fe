/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a file that is laid out like fstab. One that is missing has no lines. */
#ifndef CTL_MOUNTS_H
#define CTL_MOUNTS_H

#include <mntent.h>
#include <stdio.h>

/* Closes @file at its end. */
static inline struct mntent *next_mount(FILE *file)
{
	struct mntent *line = file ? getmntent(file) : NULL;

	if (file && !line)
		endmntent(file);
	return line;
}

/* The loop must run to its end. */
#define for_each_mount(line, path) \
	for (FILE *mounts = setmntent(path, "re"); ((line) = next_mount(mounts));)

#endif
