/* SPDX-License-Identifier: GPL-2.0 */
/* Tables, as text or as JSON. The cells of the first row make the columns. */
#ifndef CTL_REPORT_H
#define CTL_REPORT_H

#include <libsmartcols.h>

#include "lib/size.h"

struct report {
	struct libscols_table *table;
	struct libscols_line *row;
	size_t column;
};

void report_begin(struct report *report, const char *name);
void report_row(struct report *report);

/* An empty @value is null in JSON, and so is a number that is none. */
void report_text(struct report *report, const char *heading, const char *value);
void report_number(struct report *report, const char *heading, const char *value);
void report_count(struct report *report, const char *heading, __u64 value);
void report_size(struct report *report, const char *heading, __u64 bytes);
void report_flag(struct report *report, const char *heading, bool value);

/* Print it, and free it. */
int report_end(struct report *report);

#endif
