// SPDX-License-Identifier: GPL-2.0
/* Setting up the I/O paths, suspending them and taking them down. */
#include "device.h"
#include "submit.h"

static void resubmit(struct rc_request *request)
{
	rc_io_submit(request->io, request->bio, request);
}

static int init_paths(struct rc_io *io)
{
	io->stream_cpu = alloc_percpu(struct rc_stream_cpu);
	io->resubmit = resubmit;
	io->submit_wq = alloc_workqueue("rc-submit/%s", WQ_MEM_RECLAIM | WQ_PERCPU, 0, io->name);
	io->long_wq = alloc_workqueue("rc-long/%s", WQ_MEM_RECLAIM | WQ_UNBOUND, 0, io->name);
	return io->stream_cpu && io->submit_wq && io->long_wq ? 0 : -ENOMEM;
}

int rc_io_init(struct rc_io *io, struct rc_shape shape, u32 nr_shards)
{
	int err;

	spin_lock_init(&io->prefetch_memory.lock);
	err = rc_cache_init(&io->cache, shape, nr_shards, io->origin.length) ?:
	      rc_origin_init(&io->origin, &io->cache.counters, io->name) ?:
	      rc_writeback_init(&io->writeback, &io->cache, &io->origin, &io->mode, io->name) ?:
	      init_paths(io);
	if (err)
		rc_io_exit(io);
	return err;
}

void rc_io_exit(struct rc_io *io)
{
	might_sleep();
	/* A worker can outlast its bio, to kick the flusher or to read ahead. */
	if (io->submit_wq)
		destroy_workqueue(io->submit_wq);
	if (io->long_wq)
		destroy_workqueue(io->long_wq);
	rc_writeback_exit(&io->writeback);
	rc_origin_exit(&io->origin);
	rc_cache_exit(&io->cache);
	rc_prefetch_replace(&io->prefetch_memory, NULL);
	free_percpu(io->stream_cpu);
	kvfree(io->reads);
	kvfree(io->writes);
}

u64 rc_io_memory(struct rc_io *io)
{
	return rc_cache_memory(&io->cache) + rc_prefetch_bytes(&io->prefetch_memory) +
	       (!!READ_ONCE(io->reads) + !!READ_ONCE(io->writes)) * sizeof(struct rc_streams);
}

void rc_io_suspend(struct rc_io *io)
{
	might_sleep();
	if (rc_writeback_drain(&io->writeback))
		DMERR("%s: suspended over a failing origin, with %lu blocks still dirty", io->name,
		      rc_dirty_count(&io->cache));
	rc_writeback_pause(&io->writeback);
	flush_workqueue(io->submit_wq);
	flush_workqueue(io->long_wq);
	rc_origin_quiesce(&io->origin);
}

void rc_io_hand_over(struct rc_io *from, struct rc_io *to)
{
	rc_writeback_hand_over(&from->writeback, &to->writeback);
}
