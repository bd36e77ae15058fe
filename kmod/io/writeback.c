// SPDX-License-Identifier: GPL-2.0
/*
 * A batch of dirty blocks is picked by age and then sorted by position.  Each
 * takes its dirty neighbours along, whatever their age, as far as the edges of
 * an aligned window that fills one bio.
 */
#include <linux/slab.h>
#include <linux/sort.h>

#include "transfer.h"

#define RC_WINDOW_BLOCKS	BIO_MAX_VECS
#define RC_MAX_BATCH_KEYS	32768

/* Transfers in flight.  Background writing leaves the origin room for reads. */
#define RC_URGENT_DEPTH		128
#define RC_BACKGROUND_DEPTH	32

/* After this many failed blocks in a row have gone through, the rest are merged again. */
#define RC_RECOVERY_PROOF	(2 * RC_WINDOW_BLOCKS)

struct sweep {
	struct rc_io *io;
	const struct rc_batch *batch;
	struct rc_transfer *run;	/* gathered, not yet sent */
	u64 next_key;			/* all below it have had their turn */
	unsigned int started;		/* blocks */
};

void rc_writeback_start_round(struct rc_writeback *writeback)
{
	atomic_set(&writeback->failures, 0);
	WRITE_ONCE(writeback->last_success, jiffies);
}

/* Wait until no more than @in_flight transfers are left. */
void rc_writeback_wait(struct rc_writeback *writeback, int in_flight)
{
	/* Waking now and then keeps the hung-task check quiet about a slow origin. */
	while (!wait_event_timeout(writeback->progress,
				   atomic_read_acquire(&writeback->in_flight) <= in_flight, HZ))
		;
}

static void finish_writeback(struct rc_transfer *transfer)
{
	struct rc_writeback *writeback = &transfer->io->writeback;
	bool ok = !transfer->bio.bi_status;
	struct rc_slot slot;
	unsigned int i;

	if (ok) {
		set_bit(RC_FLUSHER_UNFLUSHED, &transfer->io->flusher.flags);
		/* Pairs with all_written() in flush.c. */
		smp_mb__after_atomic();
	}

	for (i = 0; i < transfer->bio.bi_vcnt; i++) {
		rc_cache_lock(&transfer->io->cache, rc_transfer_key(transfer, i), &slot);
		put_page(rc_transfer_page(transfer, i));
		rc_slot_end_writeback(&slot, rc_transfer_mask(transfer, i), ok);
		/* Passthrough keeps nothing clean, but a reload can hand it dirty data. */
		if (rc_io_mode(transfer->io) == RC_PASSTHROUGH)
			rc_slot_forget_clean(&slot, RC_WHOLE_BLOCK);
		rc_slot_settle(&slot);
		rc_cache_unlock(&slot);
	}

	if (ok) {
		rc_writeback_start_round(writeback);
		if (transfer->alone)
			atomic_inc(&writeback->recovered);
	} else {
		atomic_inc(&writeback->failures);
		atomic_set(&writeback->recovered, 0);
	}
	atomic_dec_return_release(&writeback->in_flight);
	wake_up_all(&writeback->progress);
}

static void send_run(struct sweep *sweep)
{
	struct rc_writeback *writeback = &sweep->io->writeback;

	if (!sweep->run)
		return;

	atomic_inc(&writeback->in_flight);
	rc_transfer_submit(sweep->run);
	sweep->run = NULL;
	rc_writeback_wait(writeback,
			  (sweep->batch->urgent ? RC_URGENT_DEPTH : RC_BACKGROUND_DEPTH) - 1);
}

/* Each segment holds a reference to its page; see rc_slot_detach_page(). */
static void gather(struct sweep *sweep, u64 key, struct page *page, rc_mask_t sectors, bool alone)
{
	blk_opf_t opf = REQ_OP_WRITE | (sweep->batch->urgent ? REQ_SYNC : REQ_BACKGROUND);
	unsigned int first = 0, end;

	/* Or the block layer would put it back together with the bad sector. */
	if (alone) {
		send_run(sweep);
		opf |= REQ_NOMERGE;
	}

	while ((first = rc_mask_run_end(~sectors, first)) < PAGE_SECTORS) {
		sector_t start = rc_first_sector(key) + first;

		end = rc_mask_run_end(sectors, first);
		if (sweep->run && sweep->run->end != start)
			send_run(sweep);
		if (!sweep->run)
			sweep->run = rc_transfer_alloc(sweep->io, opf, start,
						       RC_WINDOW_BLOCKS - key % RC_WINDOW_BLOCKS,
						       finish_writeback);
		sweep->run->alone = alone;
		get_page(page);
		rc_transfer_add(sweep->run, page, end - first);
		first = end;
	}
}

static bool goes_alone(struct rc_io *io, const struct rc_block *block)
{
	return block->flags & RC_ALONE && atomic_read(&io->writeback.recovered) < RC_RECOVERY_PROOF;
}

/* A fence round the other sectors must not hold up a flush, as it may never come down. */
static bool dirt_is_fenced(struct rc_io *io, const struct rc_block *block)
{
	sector_t start = rc_first_sector(block->node.key);
	unsigned int first, end = 0;

	while ((first = rc_mask_run_end(~block->dirty, end)) < PAGE_SECTORS) {
		end = rc_mask_run_end(block->dirty, first);
		if (rc_fenced(&io->fences, start + first, start + end))
			return true;
	}
	return false;
}

static bool can_write(struct rc_io *io, struct rc_slot *slot, bool as_neighbour)
{
	struct rc_block *block = slot->block;

	return block && block->dirty && !rc_block_busy(block) &&
	       !(as_neighbour && goes_alone(io, block)) && !dirt_is_fenced(io, block);
}

static bool is_good_neighbour(struct rc_io *io, u64 key)
{
	struct rc_slot slot;
	bool good;

	rc_cache_lock(&io->cache, key, &slot);
	good = can_write(io, &slot, true);
	rc_cache_unlock(&slot);
	return good;
}

/* The right to write a block back. */
struct claim {
	struct rc_io *io;
	struct page *page;	/* with a reference; NULL if the claim came to nothing */
	rc_mask_t sectors;
	bool alone;

	struct rc_waiter waiter;
	struct completion settled;
};

static void make_claim(struct claim *claim, struct rc_slot *slot, bool as_neighbour)
{
	if (!can_write(claim->io, slot, as_neighbour))
		return;

	rc_slot_begin_writeback(slot);
	claim->sectors = slot->block->writing;
	claim->alone = goes_alone(claim->io, slot->block);
	claim->page = slot->block->page;
	get_page(claim->page);
}

/* Claim the block in the instant it falls idle, or the next writer would have it. */
static void wake_claim(struct rc_waiter *waiter, struct rc_slot *slot)
{
	struct claim *claim = container_of(waiter, struct claim, waiter);

	make_claim(claim, slot, false);
	complete(&claim->settled);
}

static void claim_block(struct sweep *sweep, struct claim *claim, u64 key, bool as_neighbour)
{
	struct rc_slot slot;
	bool waiting;

	rc_cache_lock(&sweep->io->cache, key, &slot);
	waiting = sweep->batch->insistent && !as_neighbour && !sweep->run && slot.block &&
		  slot.block->dirty && rc_block_busy(slot.block);
	if (waiting) {
		init_completion(&claim->settled);
		claim->waiter.wake = wake_claim;
		rc_slot_wait(&slot, &claim->waiter);
	} else {
		make_claim(claim, &slot, as_neighbour);
	}
	rc_cache_unlock(&slot);

	while (waiting && !wait_for_completion_io_timeout(&claim->settled, HZ))
		;
}

/* Returns true if the next block may join this one. */
static bool write_block(struct sweep *sweep, u64 key, bool as_neighbour)
{
	struct claim claim = { .io = sweep->io };

	claim_block(sweep, &claim, key, as_neighbour);
	if (!claim.page)
		return false;

	gather(sweep, key, claim.page, claim.sectors, claim.alone);
	put_page(claim.page);
	sweep->next_key = key + 1;
	sweep->started++;
	return !claim.alone;
}

static void write_around(struct sweep *sweep, u64 picked)
{
	u64 window = round_down(picked, RC_WINDOW_BLOCKS), key = picked;

	/* If the picked block cannot go, its neighbours must not pass for progress. */
	if (is_good_neighbour(sweep->io, picked))
		while (key > max(window, sweep->next_key) && is_good_neighbour(sweep->io, key - 1))
			key--;
	for (; key < window + RC_WINDOW_BLOCKS; key++)
		if (!write_block(sweep, key, key != picked) && key >= picked)
			break;
	send_run(sweep);
}

static int compare_keys(const void *a, const void *b)
{
	u64 left = *(const u64 *)a, right = *(const u64 *)b;

	return (left > right) - (left < right);
}

/* The spare keys are full.  A longer batch is better sorted, but a short one always works. */
static unsigned int pick_more(struct rc_io *io, const struct rc_batch *batch, unsigned int max,
			      u64 **keys)
{
	for (; max > RC_SPARE_KEYS; max /= 2) {
		u64 *more = kmalloc_array(max, sizeof(u64), GFP_NOWAIT | __GFP_NOWARN);

		if (!more)
			continue;
		*keys = memcpy(more, *keys, RC_SPARE_KEYS * sizeof(u64));
		return rc_dirty_pick(&io->cache, batch->from, batch->min_age, more + RC_SPARE_KEYS,
				     max - RC_SPARE_KEYS);
	}
	return 0;
}

/* As rc_dirty_pick(), but sorted.  Give @keys back with rc_writeback_free_keys(). */
unsigned int rc_writeback_pick(struct rc_io *io, const struct rc_batch *batch, u64 **keys)
{
	unsigned int max = min3(batch->max_blocks, rc_dirty_count(&io->cache),
				(unsigned long)RC_MAX_BATCH_KEYS);
	unsigned int count;

	*keys = io->writeback.spare_keys;
	count = rc_dirty_pick(&io->cache, batch->from, batch->min_age, *keys,
			      min_t(unsigned int, max, RC_SPARE_KEYS));
	if (count == RC_SPARE_KEYS)
		count += pick_more(io, batch, max, keys);
	sort(*keys, count, sizeof(u64), compare_keys, NULL);
	return count;
}

void rc_writeback_free_keys(struct rc_io *io, u64 *keys)
{
	if (keys != io->writeback.spare_keys)
		kfree(keys);
}

/*
 * Start writing one batch, and return the number of blocks started.  Those that
 * are busy or fenced stay on their list.
 */
unsigned int rc_writeback_batch(struct rc_io *io, const struct rc_batch *batch)
{
	struct sweep sweep = { .io = io, .batch = batch };
	unsigned int count, i;
	struct blk_plug plug;
	u64 *keys;

	count = rc_writeback_pick(io, batch, &keys);
	blk_start_plug(&plug);
	for (i = 0; i < count && !(batch->stop && batch->stop(io)); i++) {
		if (keys[i] >= sweep.next_key)
			write_around(&sweep, keys[i]);
		cond_resched();
	}
	blk_finish_plug(&plug);

	if (count)
		rc_dirty_move(&io->cache, RC_PICKED, batch->from);
	rc_writeback_free_keys(io, keys);
	return sweep.started;
}
