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

/* Fill @metrics[0] in the file's unit, and [1] with any twin in base units. Return how many. */
int metrics_of_counter(const char *file, struct metric metrics[2]);
int metrics_of_setting(const char *file, struct metric metrics[2]);

#endif
