/* SPDX-License-Identifier: GPL-2.0 */
/* Chooses the sizes that make a curve of a few results, and simulates them. */
#ifndef SIM_CURVES_H
#define SIM_CURVES_H

#include "simulate.h"

/* Adds sizes to @options and their points to @results, from @recording.  Returns 0 or -1. */
int extend_curves(struct options *options, struct results *results, FILE *recording,
		  struct error *error);

#endif
