/* SPDX-License-Identifier: GPL-2.0 */
/* The hit-ratio curves as SVG. */
#ifndef SIM_PLOT_H
#define SIM_PLOT_H

#include "run/simulate.h"

/* Writes options->plot.  Returns 0 or -1. */
int plot(const struct options *options, const struct results *results, const char *title,
	 struct error *error);

#endif
