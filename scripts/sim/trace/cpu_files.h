/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the files that blktrace wrote for one device, NAME.blktrace.CPU. */
#ifndef SIM_CPU_FILES_H
#define SIM_CPU_FILES_H

#include "lib/error.h"

#define CPU_FILE_INFIX ".blktrace."

struct cpu_files {
	char **paths;
	size_t count;
};

/*
 * @path is one of them, which then comes first, or NAME or NAME.blktrace if there
 * is no such file.  Any other path is listed alone.  Returns 0 or -1.
 */
int find_cpu_files(const char *path, struct cpu_files *files, struct error *error);
void free_cpu_files(struct cpu_files *files);

#endif
