// SPDX-License-Identifier: GPL-2.0
/*
 * Warming goes in batches that are short at the origin's prices, so no read and no suspend
 * waits long for one.  The idle class will not do: most origins ignore it, and the others
 * hold a read back for seconds, and with it whoever needs that to end.
 *
 * There is no telling which origins share a disk, or who else uses it.  So while anything
 * else on the machine does block I/O, all caches together warm for less than half of the time.
 */
#include <linux/delay.h>
#include <linux/mm.h>
#include <linux/sched/signal.h>

#include "loader.h"
#include "warm.h"

#define RC_BATCH_NS		(40 * NSEC_PER_MSEC)
/* In case the prices are those of a throttle's burst. */
#define RC_BATCH_REQUESTS	128
#define RC_BATCH_BLOCKS		(SZ_8M >> PAGE_SHIFT)
/* In case nothing needs to be read. */
#define RC_BATCH_LOOKUPS	16384

/* A turn is the batch and the pause after it, in quarters of the batch. */
#define RC_TURN_QUARTERS	10
#define RC_LONGEST_BATCH_NS	(400 * NSEC_PER_MSEC)
#define RC_POLL_US		10000

/* For all caches. */
static struct {
	spinlock_t lock;	/* protects the rest; process context only */
	unsigned long traffic;	/* of the machine, when it was last seen to change */
	u64 busy_until_ns;
	u64 next_turn_ns;
} turns = { __SPIN_LOCK_UNLOCKED(turns.lock) };

struct warming {
	struct rc_loader loader;
	const struct rc_range *range, *last_range;
	u64 key;		/* the next one of that range */
	u32 requests, blocks;	/* in this batch */
	atomic_t pending;	/* transfers, and one for the caller */
	bool failed;
	struct completion done;
	unsigned long events[NR_VM_EVENT_ITEMS];
};

/* Changes with any submit_bio(), which warming itself does not go through. */
static unsigned long machine_traffic(struct warming *warming)
{
	if (!IS_ENABLED(CONFIG_VM_EVENT_COUNTERS))
		return jiffies;

	all_vm_events(warming->events);
	return warming->events[PGPGIN] + warming->events[PGPGOUT];
}

static u64 turn_for(u64 batch_ns)
{
	return min_t(u64, batch_ns, RC_LONGEST_BATCH_NS) * RC_TURN_QUARTERS / 4;
}

/* Returns when to start a batch of the full length, or 0 if there is nobody to give way to. */
static u64 book_turn(unsigned long traffic)
{
	u64 now = ktime_get_ns(), start = 0;

	spin_lock(&turns.lock);
	if (traffic != turns.traffic)
		turns.busy_until_ns = now + NSEC_PER_SEC;
	turns.traffic = traffic;
	if (now < turns.busy_until_ns) {
		start = max(now, turns.next_turn_ns);
		turns.next_turn_ns = start + turn_for(RC_BATCH_NS);
	}
	spin_unlock(&turns.lock);
	return start;
}

/* The batch took @batch_ns instead. */
static void correct_turn(u64 batch_ns)
{
	spin_lock(&turns.lock);
	turns.next_turn_ns += turn_for(batch_ns) - turn_for(RC_BATCH_NS);
	spin_unlock(&turns.lock);
}

static void finish_warming(struct rc_transfer *transfer)
{
	struct warming *warming = transfer->owner;

	if (transfer->bio.bi_status)
		WRITE_ONCE(warming->failed, true);
	rc_fill_end_all(warming->loader.io, transfer);
	rc_transfer_free_own(transfer);
	if (atomic_dec_and_test(&warming->pending))
		complete(&warming->done);
}

static unsigned short warming_ioprio(void)
{
	unsigned short ioprio = get_current_ioprio();

	if (IOPRIO_PRIO_CLASS(ioprio) != IOPRIO_CLASS_IDLE)
		return ioprio;
	return IOPRIO_PRIO_VALUE(IOPRIO_CLASS_BE, IOPRIO_NR_LEVELS - 1);
}

static void submit_warming(struct rc_loader *loader, struct rc_transfer *transfer)
{
	struct warming *warming = loader->context;

	warming->requests++;
	warming->blocks += transfer->bio.bi_vcnt;
	transfer->bio.bi_ioprio = warming_ioprio();
	atomic_inc(&warming->pending);
	rc_transfer_submit_own(transfer, warming, NULL);
}

/* The blocks that the next request of this batch may have.  It has one request at least. */
static u32 blocks_left(const struct warming *warming, const struct rc_prices *prices)
{
	u64 spent = (u64)(warming->requests + 1) * prices->request_ns +
		    (u64)warming->blocks * prices->block_ns;
	u32 blocks = prices->request_ns && spent < RC_BATCH_NS ?
		     (u32)(RC_BATCH_NS - spent) / max(prices->block_ns, 1U) : 0;

	if (warming->requests >= RC_BATCH_REQUESTS || warming->blocks >= RC_BATCH_BLOCKS)
		return 0;
	return clamp(blocks, warming->requests ? 0 : prices->max_blocks / 4 + 1, BIO_MAX_VECS);
}

static void send_batch(struct warming *warming)
{
	struct rc_prices prices = rc_origin_prices(&warming->loader.io->origin.meter);
	struct blk_plug plug;
	u32 blocks, seen = 0;

	blk_start_plug(&plug);
	while (warming->range <= warming->last_range && seen < RC_BATCH_LOOKUPS &&
	       (blocks = blocks_left(warming, &prices))) {
		u64 range_end = rc_key_of(warming->range->end - 1) + 1;
		u64 end = min(range_end, warming->key + blocks);

		rc_load_absent(&warming->loader, warming->key, end);
		seen += end - warming->key;
		warming->key = end;
		if (end == range_end && ++warming->range <= warming->last_range)
			warming->key = rc_key_of(warming->range->start);
		cond_resched();
	}
	blk_finish_plug(&plug);
}

static void run_batch(struct warming *warming)
{
	warming->requests = 0;
	warming->blocks = 0;
	atomic_set(&warming->pending, 1);
	send_batch(warming);

	/* Waking now and then keeps the hung-task check quiet about a slow origin. */
	if (!atomic_dec_and_test(&warming->pending))
		while (!wait_for_completion_io_timeout(&warming->done, HZ))
			;
}

/* Returns false if warming is to end instead. */
static bool sleep_until(u64 time_ns, const bool *stop)
{
	while (!READ_ONCE(*stop) && !fatal_signal_pending(current)) {
		s64 left = time_ns - ktime_get_ns();

		if (left <= 0)
			return true;
		fsleep(min_t(u64, div_u64(left, NSEC_PER_USEC) + 1, RC_POLL_US));
	}
	return false;
}

int rc_warm(struct rc_io *io, const struct rc_range *ranges, unsigned int count, const bool *stop)
{
	struct warming *warming = kzalloc(sizeof(*warming), GFP_NOIO);
	int err = 0;

	if (!warming)
		return -ENOMEM;

	warming->loader = (struct rc_loader) {
		.io = io,
		.reason = RC_ON_DEMAND,
		.filler = rc_filler(warming_ioprio()),
		.opf = REQ_OP_READ,
		.bridge = 0,	/* or a bad sector under a cached block would fail its neighbours */
		.finish = finish_warming,
		.submit = submit_warming,
		.context = warming,
	};
	warming->range = ranges;
	warming->last_range = ranges + count - 1;
	warming->key = rc_key_of(ranges->start);
	init_completion(&warming->done);

	while (!err && warming->range <= warming->last_range) {
		u64 turn = book_turn(machine_traffic(warming)), start;

		err = sleep_until(turn, stop) ? 0 : -EBUSY;
		start = ktime_get_ns();
		if (!err)
			run_batch(warming);
		if (turn)
			correct_turn(ktime_get_ns() - start);
	}
	err = err ?: warming->failed ? -EIO : 0;
	kfree(warming);
	return err;
}
