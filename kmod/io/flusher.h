/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The flusher decides when dirty data is written.  It is a single work item, so
 * write-back has one author: once the flusher has seen nothing in flight,
 * nothing is.
 */
#ifndef RC_IO_FLUSHER_H
#define RC_IO_FLUSHER_H

#include <linux/blk_types.h>
#include <linux/workqueue.h>

#include "../cache/cache.h"

struct rc_io;

/* A wish to have every write that has completed made durable. */
struct rc_flush {
	struct list_head list;
	void (*done)(struct rc_flush *flush, blk_status_t status);
	bool from_above;	/* a caller's bio, not the cache's own */
};

enum rc_flusher_flag {
	RC_FLUSHER_KICKED,	/* it will run again without a further kick */
	RC_FLUSHER_PRESSED,	/* memory is short: write everything, and absorb nothing */
	RC_FLUSHER_PAUSED,	/* the device is suspended: write nothing */
	RC_FLUSHER_FAILING,	/* some dirty data has been refused by the origin */
	RC_FLUSHER_UNFLUSHED,	/* the origin may hold data of ours that is not durable */
	RC_FLUSHER_OWES_ERROR,	/* the origin failed a flush, and nobody above was told */
};

struct rc_flusher {
	unsigned long flags;
	atomic_t holds;			/* while there are any, no write is absorbed */
	unsigned long dirty_limit;	/* in blocks */
	unsigned long background_limit;
	unsigned long expiry;		/* in jiffies */

	struct workqueue_struct *wq;
	struct delayed_work work;
	unsigned long backoff;		/* these two are the work item's own */
	unsigned long retry_at;

	spinlock_t lock;		/* protects flushes; process context only */
	struct list_head flushes;
};

/* These may block. */
int rc_flusher_init(struct rc_io *io);
void rc_flusher_exit(struct rc_io *io);
void rc_flusher_pause(struct rc_io *io);

void rc_flusher_resume(struct rc_io *io);
void rc_flusher_set_limits(struct rc_io *io, unsigned long dirty, unsigned long background);
void rc_flusher_set_expiry(struct rc_io *io, unsigned int ms);
void rc_flusher_kick(struct rc_flusher *flusher);
void rc_flusher_queue(struct rc_flusher *flusher, struct rc_flush *flush);
bool rc_flusher_reserve(struct rc_io *io);

/* Binding only under a shard's lock, which every flush takes after a hold. */
static inline bool rc_flusher_absorbing(struct rc_flusher *flusher)
{
	return !atomic_read(&flusher->holds) && !test_bit(RC_FLUSHER_PRESSED, &flusher->flags);
}

#endif
