/* SPDX-License-Identifier: GPL-2.0 */
/* Failures travel up to main() as text, so that nothing below it prints or exits. */
#ifndef SIM_ERROR_H
#define SIM_ERROR_H

#include "kernel_shim.h"

struct error {
	unsigned long long line;	/* of the trace; 0 if no line is to blame */
	char text[512];
};

/* Returns -1, for the caller to pass on. */
__attribute__((__format__(__printf__, 2, 3)))
int fail(struct error *error, const char *format, ...);

#endif
