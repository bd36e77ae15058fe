/* SPDX-License-Identifier: GPL-2.0 */
/* Failures travel up to main() as text, so that nothing below it prints or exits. */
#ifndef SIM_ERROR_H
#define SIM_ERROR_H

#include "kernel_shim.h"

#define __printf(string, first) __attribute((format(printf, string, first)))

struct error {
	unsigned long long line;	/* of the trace; 0 if no line is to blame */
	char text[512];
};

/* Returns -1, for the caller to pass on. */
__printf(2, 3) int fail(struct error *error, const char *format, ...);

#endif
