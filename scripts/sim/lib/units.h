/* SPDX-License-Identifier: GPL-2.0 */
/* Sizes and times as people write them. */
#ifndef SIM_UNITS_H
#define SIM_UNITS_H

#include "span.h"

struct quantity {
	char text[32];
};

/* These return 0 or -1.  @what names the value in the message. */
int parse_bytes(struct span text, const char *what, u64 *bytes, struct error *error);
int parse_time(const char *text, const char *what, double *ns, struct error *error);

struct quantity format_bytes(u64 bytes);
/* In the plural, such as "sectors". */
struct quantity format_unit(u64 bytes);
struct quantity format_time(double ns);

#endif
