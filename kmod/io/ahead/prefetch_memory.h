/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The memory of a cache's prefetcher (prefetch/prefetcher.h).  Its users hold
 * rcu_read_lock(), which keeps both it and the chunks of its history.
 */
#ifndef RC_IO_AHEAD_PREFETCH_MEMORY_H
#define RC_IO_AHEAD_PREFETCH_MEMORY_H

#include <linux/rcupdate.h>
#include <linux/spinlock.h>

#include "../../prefetch/prefetcher.h"

struct rc_prefetch_memory {
	struct rc_prefetcher __rcu *prefetcher;	/* or NULL */
	spinlock_t lock;	/* to change that or its history's size; process context only */
};

/* Free the prefetcher and use @next, which may be NULL.  May block. */
void rc_prefetch_replace(struct rc_prefetch_memory *memory, struct rc_prefetcher *next);

/* The rest wait for nothing.  Add or free a chunk of the history, as the prefetcher wishes. */
void rc_prefetch_adjust(struct rc_prefetch_memory *memory);

/* Free @part of every @whole chunks of the history, rounded up. */
void rc_prefetch_shrink(struct rc_prefetch_memory *memory, unsigned long part,
			unsigned long whole);

size_t rc_prefetch_bytes(struct rc_prefetch_memory *memory);

#endif
