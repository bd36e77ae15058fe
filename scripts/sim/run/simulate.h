/* SPDX-License-Identifier: GPL-2.0 */
/* Runs every policy at every size, in one pass over the trace. */
#ifndef SIM_SIMULATE_H
#define SIM_SIMULATE_H

#include <stdio.h>

#include "options.h"
#include "trace/trace.h"

/* One policy at one size: a point of its curve. */
struct point {
	struct cache_config config;	/* with the defaults filled in */
	u64 misses;
	struct traffic traffic;		/* with --requests, in place of the misses */
	int estimates[RC_NR_ESTIMATES];
};

struct results {
	struct trace_summary trace;
	unsigned long long distinct_blocks;	/* 0 if no output needs it */
	bool distinct_is_exact;
	struct traffic bare;		/* with no cache; only its time is known */
	struct point points[MAX_POLICIES][MAX_SIZES];	/* in the order of the options */
};

struct simulation;

/* Sets up the caches, or returns NULL.  @results starts zeroed. */
struct simulation *simulation_create(const struct options *options, struct results *results,
				     struct error *error);

/* Reads the trace, and adds its accesses to @recording unless that is NULL. */
int simulation_run(struct simulation *simulation, FILE *recording, struct error *error);

/* In place of simulation_run(), with the @accesses that an earlier run recorded. */
int simulation_replay(struct simulation *simulation, FILE *recording, u64 accesses,
		      struct error *error);

void simulation_destroy(struct simulation *simulation);

/* Whether a cache of @blocks for each policy leaves half of the machine's memory free. */
bool simulation_fits(const struct options *options, u64 blocks);

#endif
