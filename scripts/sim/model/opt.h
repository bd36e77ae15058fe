/* SPDX-License-Identifier: GPL-2.0 */
/* Belady's optimal policy, which has to see the whole trace first. */
#ifndef SIM_OPT_H
#define SIM_OPT_H

#include "device.h"

struct opt;

/* Returns NULL if memory is short.  The record will not grow beyond @memory_limit bytes. */
struct opt *opt_create(u64 memory_limit);
void opt_destroy(struct opt *opt);

/* These return 0 or -1. */
int opt_record(struct opt *opt, const u64 *blocks, size_t count, struct error *error);
int opt_record_request(struct opt *opt, const struct extent *request, struct error *error);

/* If the requests were recorded too, adds to @traffic, with blocks for bytes. */
int opt_misses(const struct opt *opt, u64 capacity, u64 *misses, struct traffic *traffic,
	       struct error *error);

#endif
