/* SPDX-License-Identifier: GPL-2.0 */
/* What grow.c needs of store.c. */
#ifndef RC_STORE_GROW_H
#define RC_STORE_GROW_H

#include "store.h"

/* The part of rc_store_init() that is not about growing. */
int rc_store_init_segments(struct rc_store *store);

/*
 * Set aside room for up to @frames below the limit, and return for how many.
 * Call rc_store_end_growth() with that number afterwards.
 */
unsigned long rc_store_begin_growth(struct rc_store *store, unsigned long frames);

/* @segments, which may be empty, become part of the store. */
void rc_store_end_growth(struct rc_store *store, unsigned long frames, struct list_head *segments,
			 enum rc_segment_kind kind);

#endif
