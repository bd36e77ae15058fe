/* SPDX-License-Identifier: GPL-2.0 */
/* The results on standard output, as a table, CSV or JSON. */
#ifndef SIM_REPORT_H
#define SIM_REPORT_H

#include "run/simulate.h"

void report(const struct options *options, const struct results *results);
void report_estimates(const struct options *options, const struct results *results);

/* How the trace was understood, in one line. */
void report_trace(FILE *file, const struct options *options, const struct results *results);

/* All that comes before the first of the results. */
void report_json_start(const struct options *options, const struct results *results);

#endif
