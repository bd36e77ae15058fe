/* SPDX-License-Identifier: GPL-2.0 */
/* Sending dirty blocks to the origin.  Only the flusher does; all of these may block. */
#ifndef RC_IO_WRITEBACK_BATCH_H
#define RC_IO_WRITEBACK_BATCH_H

#include "writeback.h"

/* What to write. */
struct rc_batch {
	enum rc_dirty_list from;
	unsigned long min_age;		/* in jiffies */
	unsigned long max_blocks;
	bool urgent;			/* somebody is waiting for it */
	bool singly;			/* stuck blocks go alone, however well the origin seems */

	/* Asked between transfers, if set; true ends the batch early. */
	bool (*stop)(struct rc_writeback *wb);
};

/*
 * Start writing one batch, and return the number of blocks started.  Those that
 * are being written already, or are fenced, stay on their list.
 */
unsigned int rc_batch_write(struct rc_writeback *wb, const struct rc_batch *batch);

/* Wait until no more than @in_flight transfers are left. */
void rc_batch_wait(struct rc_writeback *wb, int in_flight);

void rc_batch_reset_failures(struct rc_writeback *wb);

/* For sort(). */
int rc_compare_keys(const void *a, const void *b);

/* As rc_dirty_pick(), but sorted.  Give @keys back with rc_batch_free_keys(). */
unsigned int rc_batch_pick(struct rc_writeback *wb, const struct rc_batch *batch, u64 **keys);
void rc_batch_free_keys(struct rc_writeback *wb, u64 *keys);

#endif
