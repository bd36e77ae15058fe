/* SPDX-License-Identifier: GPL-2.0 */
/* Counts the distinct blocks of a trace in a fixed amount of memory. */
#ifndef SIM_DISTINCT_H
#define SIM_DISTINCT_H

#include "kernel_shim.h"

struct distinct;

/* Returns NULL if memory is short.  free() destroys it. */
struct distinct *distinct_create(void);

void distinct_add(struct distinct *distinct, const u64 *blocks, size_t count);
u64 distinct_count(const struct distinct *distinct);
bool distinct_is_exact(const struct distinct *distinct);

#endif
