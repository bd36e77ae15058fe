/* SPDX-License-Identifier: GPL-2.0 */
/* Sending dirty blocks to the origin.  Only the flusher (flusher.h) does. */
#ifndef RC_IO_WRITEBACK_H
#define RC_IO_WRITEBACK_H

#include <linux/wait.h>

#include "../cache/dirty.h"

struct rc_io;

#define RC_SPARE_KEYS 256

struct rc_writeback {
	atomic_t in_flight;		/* transfers */
	wait_queue_head_t progress;	/* woken as each of them ends */

	/* Since the last success, or the last rc_writeback_start_round(). */
	atomic_t failures;
	unsigned long last_success;
	atomic_t recovered;		/* lone retries that succeeded since the last failure */

	u64 spare_keys[RC_SPARE_KEYS];	/* a batch that needs no allocation */
};

/* What to write. */
struct rc_batch {
	enum rc_dirty_list from;
	unsigned long min_age;		/* in jiffies */
	unsigned long max_blocks;
	bool urgent;			/* somebody is waiting for it */
	bool insistent;			/* wait for each block that is busy */

	/* Asked between runs, if set; true ends the batch early. */
	bool (*stop)(struct rc_io *io);
};

void rc_writeback_start_round(struct rc_writeback *writeback);
unsigned int rc_writeback_batch(struct rc_io *io, const struct rc_batch *batch);
void rc_writeback_wait(struct rc_writeback *writeback, int in_flight);
unsigned int rc_writeback_pick(struct rc_io *io, const struct rc_batch *batch, u64 **keys);
void rc_writeback_free_keys(struct rc_io *io, u64 *keys);

#endif
