/* SPDX-License-Identifier: GPL-2.0 */
/* The options of the command line. */
#ifndef CTL_OPTIONS_H
#define CTL_OPTIONS_H

#include "lib/diagnostic.h"

#define TAB_PATH "/etc/ramcachetab"

/* As fail(), for a command line that is not understood. */
#define MISUSE (-2)
#define misuse(...) (alert(__VA_ARGS__), MISUSE)

struct options {
	bool dry_run, json, bytes, noheadings, force, read_only, prometheus;
	bool ignore_absent, without_warm, time, extended;
	const char *output, *size, *offset, *length, *tab, *sysroot, *from;
};

extern struct options options;

#endif
