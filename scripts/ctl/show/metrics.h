/* SPDX-License-Identifier: GPL-2.0 */
/* The name, type, help text and unit of the Prometheus metrics for each file of sysfs. */
#ifndef CTL_METRICS_H
#define CTL_METRICS_H

#include "lib/diagnostic.h"

struct metric {
	struct text name, help;
	bool is_counter;
	double scale;		/* from the file's unit to the metric's */
};

bool counter_is_known(const char *file);

/* The first is in the file's own unit. Both return 2 if there is a twin in base units, or 1. */
int metrics_of_counter(const char *file, struct metric metrics[2]);
int metrics_of_setting(const char *file, struct metric metrics[2]);

#endif
