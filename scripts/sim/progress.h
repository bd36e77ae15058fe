/* SPDX-License-Identifier: GPL-2.0 */
/* A sign of life on standard error, once a run has turned out to be long. */
#ifndef SIM_PROGRESS_H
#define SIM_PROGRESS_H

#include "kernel_shim.h"

struct progress {
	bool quiet, terminal, shown;
	double due;
};

void progress_start(struct progress *progress, bool quiet);

/* @share is how much of @stage is done, or negative if that is unknown. */
void progress_update(struct progress *progress, const char *stage, u64 accesses, double share);
void progress_end(struct progress *progress);

#endif
