/* SPDX-License-Identifier: GPL-2.0 */
/* A cache joined to its origin: the state that the ways of a bio share. */
#ifndef RC_IO_IO_H
#define RC_IO_IO_H

#include "ahead/prefetch_memory.h"
#include "writeback/writeback.h"

struct rc_request;

struct rc_io {
	struct rc_cache cache;
	const char *name;	/* for the log */
	enum rc_mode mode;
	bool ignore_flush;
	bool preflush_errors_lost;		/* see compat.h */
	unsigned long readahead;		/* the largest window, in blocks */
	unsigned long sequential_cutoff;	/* in blocks; 0 is none */
	bool prefetch;				/* is wanted, if the cache is large enough */

	/* Each is NULL until a setting needs it, and then stays. */
	struct rc_streams *reads, *writes;
	struct rc_stream_cpu __percpu *stream_cpu;
	struct rc_prefetch_memory prefetch_memory;

	/* Starts a request again from the beginning. */
	void (*resubmit)(struct rc_request *request);

	/* Work on these queues may wait for a bio to be freed. */
	struct workqueue_struct *submit_wq;
	struct workqueue_struct *long_wq;	/* apart, so that discards hold up nothing else */

	struct rc_origin origin;
	struct rc_writeback writeback;
};

static inline enum rc_mode rc_io_mode(struct rc_io *io)
{
	return rc_effective_mode(&io->mode);
}

#endif
