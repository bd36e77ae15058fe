// SPDX-License-Identifier: GPL-2.0
/* Giving up dirty data that the origin will not take, and logging exactly where it was. */
#include "io.h"

struct loss {
	struct rc_io *io;
	sector_t from;		/* what lies below is kept */
	sector_t start, end;	/* not logged yet */
	u64 sectors;
};

static void log_loss(struct loss *loss)
{
	if (loss->start != loss->end)
		DMERR("%s: lost sectors %llu-%llu", loss->io->name, loss->start, loss->end - 1);
}

static void add_loss(struct loss *loss, u64 key)
{
	sector_t first = rc_first_sector(key), end = first + PAGE_SECTORS;
	struct rc_slot slot;
	rc_mask_t lost;
	unsigned int i;

	if (end <= loss->from)
		return;

	rc_cache_lock(&loss->io->cache, key, &slot);
	lost = slot.block->dirty & rc_mask_within(key, loss->from, end);
	rc_slot_mark_clean(&slot, lost);
	rc_cache_unlock(&slot);

	for (i = 0; i < PAGE_SECTORS; i++) {
		if (!rc_mask_has(lost, i))
			continue;
		if (loss->end != first + i) {
			log_loss(loss);
			loss->start = first + i;
		}
		loss->end = first + i + 1;
		loss->sectors++;
	}
}

/*
 * Give up the dirty data from sector @from on; the rest ends up on RC_FAILED.
 * The flusher is paused, and no read will come.
 */
void rc_io_abandon(struct rc_io *io, sector_t from)
{
	const struct rc_batch batch = { .from = RC_FAILED, .max_blocks = ULONG_MAX };
	struct loss loss = { .io = io, .from = from };
	unsigned int count, i;
	u64 *keys;

	rc_dirty_move(&io->cache, RC_AGING, RC_FAILED);
	do {
		count = rc_writeback_pick(io, &batch, &keys);
		for (i = 0; i < count; i++) {
			add_loss(&loss, keys[i]);
			cond_resched();
		}
		rc_writeback_free_keys(io, keys);
	} while (count);
	rc_dirty_move(&io->cache, RC_PICKED, RC_FAILED);

	log_loss(&loss);
	if (loss.sectors)
		DMERR("%s: %llu dirty sectors never reached %pg, where sector 0 is at %llu",
		      io->name, loss.sectors, io->origin.bdev, io->origin.offset);
}
