/* SPDX-License-Identifier: GPL-2.0 */
/* The accesses of a trace in a temporary file, to replay even what came through a pipe. */
#ifndef SIM_RECORDING_H
#define SIM_RECORDING_H

#include <stdio.h>

#include "trace/read/accesses.h"

/* Returns NULL on failure.  fclose() removes the file. */
FILE *recording_create(struct error *error);

/* These return 0 or -1. */
int recording_add(FILE *recording, const u64 *blocks, size_t count, struct error *error);
int recording_replay(FILE *recording, struct sink sink, struct error *error);

#endif
