// SPDX-License-Identifier: GPL-2.0
/* Changes to a running device that take more than storing a value. */
#include "../cache/range.h"
#include "../cache/reclaim.h"
#include "../cache/reshape.h"
#include "device.h"

/* A failed flush of the origin's own cache is no reason to refuse a change. */
static int write_out(struct rc_io *io)
{
	return rc_writeback_drain(&io->writeback) && rc_dirty_count(&io->cache) ? -EIO : 0;
}

int rc_io_set_mode(struct rc_io *io, enum rc_mode mode)
{
	enum rc_mode previous = io->mode;

	might_sleep();
	WRITE_ONCE(io->mode, mode);
	if (previous == RC_WRITEBACK && mode != RC_WRITEBACK && write_out(io)) {
		WRITE_ONCE(io->mode, previous);
		return -EIO;
	}

	if (mode == RC_PASSTHROUGH)
		rc_cache_drop(&io->cache, 0, io->origin.length);
	return 0;
}

/*
 * To shrink, everything is made clean first.  Then the policy is free to keep
 * the hottest blocks, and only I/O in flight can hold the cache above its size.
 */
static int resize_cache(struct rc_io *io, unsigned long capacity)
{
	int err;

	if (capacity >= READ_ONCE(io->cache.shape.capacity))
		return rc_cache_resize(&io->cache, capacity);

	rc_writeback_stop_absorbing(&io->writeback);
	err = write_out(io) ?: rc_cache_resize(&io->cache, capacity);
	while (!err && rc_cache_overfull(&io->cache)) {
		rc_cache_trim(&io->cache);
		schedule_timeout_idle(1);
	}
	rc_writeback_start_absorbing(&io->writeback);
	return err;
}

/* Stores NULL for a cache that is to have none. */
static int create_prefetcher(bool wanted, unsigned long capacity, struct rc_prefetcher **prefetcher)
{
	wanted = wanted && rc_prefetcher_fits(capacity, PAGE_SIZE);
	*prefetcher = wanted ? rc_prefetcher_create(capacity, PAGE_SIZE) : NULL;
	return wanted && !*prefetcher ? -ENOMEM : 0;
}

/* What missed at one size says little of another, so the history starts anew. */
int rc_io_resize(struct rc_io *io, unsigned long capacity)
{
	struct rc_prefetcher *prefetcher;
	int err = create_prefetcher(io->prefetch, capacity, &prefetcher) ?:
		  resize_cache(io, capacity);

	might_sleep();
	if (err)
		kvfree(prefetcher);
	else
		rc_prefetch_replace(&io->prefetch_memory, prefetcher);
	return err;
}

static bool provide_streams(struct rc_streams **streams)
{
	if (*streams)
		return true;

	/* Requests go by the pointer, and must find zeroes behind it. */
	smp_store_release(streams, kvzalloc(sizeof(**streams), GFP_KERNEL));
	return *streams;
}

int rc_io_set_streams(struct rc_io *io, unsigned long readahead, unsigned long cutoff,
		      bool prefetch)
{
	struct rc_prefetcher *prefetcher;

	might_sleep();
	if (((readahead || cutoff) && !provide_streams(&io->reads)) ||
	    (cutoff && !provide_streams(&io->writes)))
		return -ENOMEM;

	prefetch = prefetch && readahead;
	if (prefetch != io->prefetch) {
		if (create_prefetcher(prefetch, READ_ONCE(io->cache.shape.capacity), &prefetcher))
			return -ENOMEM;
		rc_prefetch_replace(&io->prefetch_memory, prefetcher);
		io->prefetch = prefetch;
	}
	WRITE_ONCE(io->readahead, readahead);
	WRITE_ONCE(io->sequential_cutoff, cutoff);
	return 0;
}
