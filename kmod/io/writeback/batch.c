// SPDX-License-Identifier: GPL-2.0
/*
 * A batch of dirty blocks is picked by age and then sorted by position.  Each
 * takes its dirty neighbours along, whatever their age, as far as the edges of
 * an aligned window that fills one bio.
 *
 * After errors have cut a batch short, the next starts at that position and wraps
 * round, so that a run of bad sectors cannot hide the good ones beyond it for ever.
 */
#include <linux/slab.h>
#include <linux/sort.h>

#include "../origin/transfer.h"
#include "batch.h"
#include "throttle.h"

#define RC_WINDOW_BLOCKS	BIO_MAX_VECS
#define RC_MAX_BATCH_KEYS	32768

/* Transfers in flight.  Background writing leaves the origin room for reads. */
#define RC_URGENT_DEPTH		128U
#define RC_BACKGROUND_DEPTH	32U

/* After this many failed blocks in a row have gone through, the rest are merged again. */
#define RC_RECOVERY_PROOF	(2 * RC_WINDOW_BLOCKS)

struct sweep {
	struct rc_writeback *wb;
	const struct rc_batch *batch;
	struct rc_transfer *gathered;	/* not yet sent */
	u64 next_key;			/* all below it have had their turn */
	unsigned int started;		/* blocks */
};

void rc_batch_reset_failures(struct rc_writeback *wb)
{
	atomic_set(&wb->failures, 0);
	WRITE_ONCE(wb->last_success, jiffies);
}

void rc_batch_wait(struct rc_writeback *wb, int in_flight)
{
	might_sleep();
	/* Waking now and then keeps the hung-task check quiet about a slow origin. */
	while (!wait_event_timeout(wb->progress,
				   atomic_read_acquire(&wb->in_flight) <= in_flight, HZ))
		;
}

static void finish_writeback(struct rc_transfer *transfer)
{
	struct rc_writeback *wb = transfer->owner;
	bool ok = !transfer->bio.bi_status;
	struct rc_cursor cursor;
	unsigned int i;

	if (ok) {
		set_bit(RC_WB_UNFLUSHED, &wb->flags);
		/* Pairs with rc_dirty_none() in rc_submit_flush(). */
		smp_mb__after_atomic();
	}

	for (i = 0; i < transfer->bio.bi_vcnt; i++) {
		rc_cache_lock(wb->cache, rc_transfer_key(transfer, i), &cursor);
		rc_cursor_end_writeback(&cursor, rc_transfer_page(transfer, i),
					rc_transfer_mask(transfer, i), ok);
		/* Passthrough keeps nothing clean, but a reload can hand it dirty data. */
		if (rc_effective_mode(wb->mode) == RC_PASSTHROUGH)
			rc_cursor_forget_clean(&cursor, RC_WHOLE_BLOCK);
		rc_cursor_settle(&cursor);
		rc_cache_unlock(&cursor);
	}

	if (ok) {
		rc_batch_reset_failures(wb);
		if (transfer->no_merge)
			atomic_inc(&wb->recovered);
	} else {
		atomic_inc(&wb->failures);
		atomic_set(&wb->recovered, 0);
	}
	rc_speed_note_end(&wb->speed, ok ? transfer->bio.bi_vcnt : 0);
	rc_throttle_wake(wb, !ok);
	atomic_long_sub(transfer->bio.bi_vcnt, &wb->blocks_in_flight);
	atomic_dec_return_release(&wb->in_flight);
	wake_up_all(&wb->progress);
	rc_transfer_free_own(transfer);
}

static void send_gathered(struct sweep *sweep)
{
	unsigned int depth = sweep->batch->urgent ? RC_URGENT_DEPTH : RC_BACKGROUND_DEPTH;
	struct rc_writeback *wb = sweep->wb;

	if (!sweep->gathered)
		return;

	atomic_inc(&wb->in_flight);
	atomic_long_add(sweep->gathered->bio.bi_vcnt, &wb->blocks_in_flight);
	rc_speed_note_start(&wb->speed);
	rc_transfer_submit_own(sweep->gathered, wb, NULL);
	sweep->gathered = NULL;
	rc_batch_wait(wb, clamp(rc_origin_depth(wb->origin), RC_BACKGROUND_DEPTH, depth) - 1);
	wait_event_idle(wb->progress, !rc_throttle_queue_is_long(wb));
}

static void gather(struct sweep *sweep, u64 key, struct page *page, rc_mask_t sectors,
		   bool no_merge)
{
	/* With both flags, as O_DIRECT has them, write-back throttling lets it be. */
	blk_opf_t opf = REQ_OP_WRITE |
			(sweep->batch->urgent ? REQ_SYNC | REQ_IDLE : REQ_BACKGROUND);
	unsigned int first = 0, end;

	/* The block layer must not put it back together with the bad sector. */
	if (no_merge) {
		send_gathered(sweep);
		opf |= REQ_NOMERGE;
	}

	while ((first = rc_mask_run_end(~sectors, first)) < PAGE_SECTORS) {
		sector_t start = rc_first_sector(key) + first;

		end = rc_mask_run_end(sectors, first);
		if (sweep->gathered && sweep->gathered->end != start)
			send_gathered(sweep);
		if (!sweep->gathered)
			sweep->gathered =
				rc_transfer_alloc(sweep->wb->origin, opf, start,
						  RC_WINDOW_BLOCKS - key % RC_WINDOW_BLOCKS,
						  finish_writeback);
		sweep->gathered->no_merge = no_merge;
		rc_transfer_add(sweep->gathered, page, end - first);
		first = end;
	}
}

static bool must_not_merge(struct sweep *sweep, const struct rc_block *block)
{
	return block->flags & RC_STUCK &&
	       (sweep->batch->singly || atomic_read(&sweep->wb->recovered) < RC_RECOVERY_PROOF);
}

/* A fence round the other sectors must not hold up a flush, as it may never come down. */
static bool is_fenced(struct rc_writeback *wb, const struct rc_block *block)
{
	sector_t start = rc_first_sector(block->node.key);
	unsigned int first, end = 0;

	while ((first = rc_mask_run_end(~block->dirty, end)) < PAGE_SECTORS) {
		end = rc_mask_run_end(block->dirty, first);
		if (rc_fenced(&wb->origin->fences, start + first, start + end, true))
			return true;
	}
	return false;
}

/*
 * A fill leaves the dirty sectors alone, and a write that is going through has the
 * same bytes for them.  So neither is waited for: their cgroups may be throttled.
 */
static bool can_write(struct sweep *sweep, struct rc_cursor *cursor, bool as_neighbour)
{
	struct rc_block *block = cursor->block;

	return block && block->dirty && !block->writing &&
	       !(as_neighbour && must_not_merge(sweep, block)) && !is_fenced(sweep->wb, block);
}

static bool is_good_neighbour(struct sweep *sweep, u64 key)
{
	struct rc_cursor cursor;
	bool good;

	rc_cache_lock(sweep->wb->cache, key, &cursor);
	good = can_write(sweep, &cursor, true);
	rc_cache_unlock(&cursor);
	return good;
}

/* Returns true if the next block may join this one. */
static bool write_block(struct sweep *sweep, u64 key, bool as_neighbour)
{
	struct rc_cursor cursor;
	struct page *page = NULL;
	rc_mask_t sectors;
	bool no_merge;

	rc_cache_lock(sweep->wb->cache, key, &cursor);
	if (can_write(sweep, &cursor, as_neighbour)) {
		rc_cursor_begin_writeback(&cursor);
		page = rc_frame_page(cursor.block);
		sectors = cursor.block->writing;
		no_merge = must_not_merge(sweep, cursor.block);
	}
	rc_cache_unlock(&cursor);
	if (!page)
		return false;

	gather(sweep, key, page, sectors, no_merge);
	sweep->next_key = key + 1;
	sweep->started++;
	return !no_merge;
}

static void write_around(struct sweep *sweep, u64 picked)
{
	u64 window = round_down(picked, RC_WINDOW_BLOCKS), key = picked;

	/* If the picked block cannot go, its neighbours must not pass for progress. */
	if (is_good_neighbour(sweep, picked))
		while (key > max(window, sweep->next_key) && is_good_neighbour(sweep, key - 1))
			key--;
	for (; key < window + RC_WINDOW_BLOCKS; key++)
		if (!write_block(sweep, key, key != picked) && key >= picked)
			break;
	send_gathered(sweep);
}

int rc_compare_keys(const void *a, const void *b)
{
	u64 left = *(const u64 *)a, right = *(const u64 *)b;

	return (left > right) - (left < right);
}

/* The spare keys are full.  A longer batch is better sorted, but a short one always works. */
static unsigned int pick_more(struct rc_writeback *wb, const struct rc_batch *batch,
			      unsigned int max, u64 **keys)
{
	for (; max > RC_SPARE_KEYS; max /= 2) {
		u64 *more = kmalloc_array(max, sizeof(u64), GFP_NOWAIT | __GFP_NOWARN);

		if (!more)
			continue;
		*keys = memcpy(more, *keys, RC_SPARE_KEYS * sizeof(u64));
		return rc_dirty_pick(wb->cache, batch->from, batch->min_age, more + RC_SPARE_KEYS,
				     max - RC_SPARE_KEYS);
	}
	return 0;
}

unsigned int rc_batch_pick(struct rc_writeback *wb, const struct rc_batch *batch, u64 **keys)
{
	unsigned int max = min3(batch->max_blocks, rc_dirty_count(wb->cache),
				(unsigned long)RC_MAX_BATCH_KEYS);
	unsigned int count;

	*keys = wb->spare_keys;
	count = rc_dirty_pick(wb->cache, batch->from, batch->min_age, *keys,
			      min_t(unsigned int, max, RC_SPARE_KEYS));
	if (count == RC_SPARE_KEYS)
		count += pick_more(wb, batch, max, keys);
	sort(*keys, count, sizeof(u64), rc_compare_keys, NULL);
	return count;
}

void rc_batch_free_keys(struct rc_writeback *wb, u64 *keys)
{
	if (keys != wb->spare_keys)
		kfree(keys);
}

static unsigned int index_to_resume_at(struct rc_writeback *wb, const u64 *keys, unsigned int count)
{
	unsigned int i = 0;

	while (i < count && keys[i] < wb->resume_key)
		i++;
	return i;
}

/* Returns false if the batch was stopped. */
static bool write_ascending(struct sweep *sweep, const u64 *keys, unsigned int count)
{
	struct rc_writeback *wb = sweep->wb;

	for (sweep->next_key = 0; count--; keys++) {
		if (sweep->batch->stop && sweep->batch->stop(wb)) {
			if (atomic_read(&wb->failures))
				wb->resume_key = *keys;
			return false;
		}
		if (*keys >= sweep->next_key)
			write_around(sweep, *keys);
		cond_resched();
	}
	return true;
}

unsigned int rc_batch_write(struct rc_writeback *wb, const struct rc_batch *batch)
{
	struct sweep sweep = { .wb = wb, .batch = batch };
	unsigned int count, first;
	struct blk_plug plug;
	u64 *keys;

	lockdep_assert(rc_is_flusher(wb));
	count = rc_batch_pick(wb, batch, &keys);
	first = index_to_resume_at(wb, keys, count);
	blk_start_plug(&plug);
	if (write_ascending(&sweep, keys + first, count - first))
		write_ascending(&sweep, keys, first);
	blk_finish_plug(&plug);

	if (count)
		rc_dirty_move(wb->cache, RC_DIRTY_PICKED, batch->from);
	rc_batch_free_keys(wb, keys);
	return sweep.started;
}
