// SPDX-License-Identifier: GPL-2.0
/*
 * Read-ahead goes out in bios of its own, after the caller's, so that the caller
 * neither waits for it nor gets its errors.  Its blocks are RC_UNREAD, with the
 * gate closed, until they are asked for.  That first read takes the locked
 * path, which is how a stream is followed at no cost to ordinary hits.
 *
 * Prefetching and warming read blocks that nobody waits for in the same way.
 */
#include <linux/ioprio.h>
#include <linux/sched/signal.h>

#include "../fill.h"
#include "readahead.h"

/* How a range of absent blocks is to be read. */
struct loader {
	struct rc_io *io;
	enum rc_reason reason;
	blk_opf_t opf;
	void (*finish)(struct rc_transfer *transfer);
	void (*submit)(struct loader *loader, struct rc_transfer *transfer);
	struct bio *caller;
	u32 loaded;		/* blocks */
};

struct warming {
	struct loader loader;
	atomic_t pending;	/* transfers, and one for the caller */
	bool failed;
	struct completion done;
};

static void end_fills(struct rc_io *io, struct rc_transfer *transfer)
{
	unsigned int i;

	for (i = 0; i < transfer->bio.bi_vcnt; i++)
		rc_fill_end(io, rc_transfer_page(transfer, i),
			    transfer->bio.bi_status ? 0 : rc_transfer_mask(transfer, i));
}

static bool claim_block(struct loader *loader, u64 key, struct rc_fill *fill)
{
	struct rc_cursor cursor;
	bool claimed;

	rc_cache_lock_to_admit(&loader->io->cache, key, &cursor);
	claimed = !cursor.block && rc_fill_begin(loader->io, &cursor, 0, loader->reason,
						 rc_current_cgroup_id(), fill);
	rc_cache_unlock(&cursor);
	return claimed;
}

/* The block layer fails a REQ_NOWAIT bio rather than split it. */
static unsigned int max_blocks(struct loader *loader)
{
	struct request_queue *queue = bdev_get_queue(loader->io->origin.bdev);

	if (!(loader->opf & REQ_NOWAIT))
		return BIO_MAX_VECS;
	return clamp_t(unsigned int, queue_max_sectors(queue) >> PAGE_SECTORS_SHIFT, 1,
		       queue_max_segments(queue));
}

static void load_absent(struct loader *loader, u64 key, u64 end)
{
	unsigned int longest = max_blocks(loader);
	struct rc_io *io = loader->io;
	struct rc_transfer *transfer = NULL;
	struct rc_fill fill;

	for (end = min(end, rc_key_of(io->origin.length - 1) + 1); key < end; key++) {
		bool claimed = claim_block(loader, key, &fill);

		if (transfer &&
		    (!claimed || rc_transfer_full(transfer) || transfer->bio.bi_vcnt == longest)) {
			loader->submit(loader, transfer);
			transfer = NULL;
		}
		if (!claimed)
			continue;

		transfer = transfer ?:
				      rc_transfer_alloc(&io->origin, loader->opf, fill.start,
							end - key, loader->finish);
		if (!transfer) {
			rc_fill_end(io, fill.page, 0);
			return;
		}
		rc_transfer_add(transfer, fill.page, fill.sectors);
		loader->loaded++;
	}
	if (transfer)
		loader->submit(loader, transfer);
}

static void finish_unread(struct rc_transfer *transfer, enum rc_counter counter)
{
	struct rc_io *io = transfer->owner;

	if (!transfer->bio.bi_status)
		rc_count(&io->cache.counters, counter, transfer->bio.bi_vcnt);
	end_fills(io, transfer);
	rc_transfer_free_own(transfer);
}

static void finish_read_ahead(struct rc_transfer *transfer)
{
	finish_unread(transfer, RC_READAHEAD_BLOCKS);
}

static void finish_prefetch(struct rc_transfer *transfer)
{
	finish_unread(transfer, RC_PREFETCH_BLOCKS);
}

static void submit_read_ahead(struct loader *loader, struct rc_transfer *transfer)
{
	rc_transfer_submit_own(transfer, loader->io, loader->caller);
}

u32 rc_read_ahead(struct rc_io *io, struct bio *caller, enum rc_reason reason, u64 first,
		  u32 count)
{
	struct loader loader = {
		.io = io,
		.reason = reason,
		.opf = REQ_OP_READ | (caller->bi_opf & REQ_NOWAIT),
		.finish = reason == RC_PREFETCH ? finish_prefetch : finish_read_ahead,
		.submit = submit_read_ahead,
		.caller = caller,
	};

	load_absent(&loader, first, first + count);
	return loader.loaded;
}

static void finish_warming(struct rc_transfer *transfer)
{
	struct warming *warming = transfer->owner;

	if (transfer->bio.bi_status)
		WRITE_ONCE(warming->failed, true);
	end_fills(warming->loader.io, transfer);
	rc_transfer_free_own(transfer);
	if (atomic_dec_and_test(&warming->pending))
		complete(&warming->done);
}

static void submit_warming(struct loader *loader, struct rc_transfer *transfer)
{
	struct warming *warming = container_of(loader, struct warming, loader);

	transfer->bio.bi_ioprio = get_current_ioprio();
	atomic_inc(&warming->pending);
	rc_transfer_submit_own(transfer, warming, NULL);
}

int rc_warm(struct rc_io *io, const struct rc_range *ranges, unsigned int count)
{
	struct warming warming = {
		.loader = { io, RC_ON_DEMAND, REQ_OP_READ, finish_warming, submit_warming },
		.pending = ATOMIC_INIT(1),
	};
	struct blk_plug plug;
	u64 key, end;

	might_sleep();
	init_completion(&warming.done);
	blk_start_plug(&plug);
	for (; count--; ranges++) {
		end = rc_key_of(ranges->end - 1) + 1;
		for (key = rc_key_of(ranges->start); key < end && !fatal_signal_pending(current);
		     key += BIO_MAX_VECS) {
			load_absent(&warming.loader, key, min(end, key + BIO_MAX_VECS));
			cond_resched();
		}
	}
	blk_finish_plug(&plug);

	/* Waking now and then keeps the hung-task check quiet about a slow origin. */
	if (!atomic_dec_and_test(&warming.pending))
		while (!wait_for_completion_io_timeout(&warming.done, HZ))
			;
	return warming.failed ? -EIO : 0;
}
