// SPDX-License-Identifier: GPL-2.0
/* Telling where dirty data is stuck, and giving it up. */
#include <linux/sort.h>

#include "../../cache/range.h"
#include "batch.h"
#include "loss.h"

/* More would push the cause of the loss out of the log. */
#define RC_MAX_LOGGED_RANGES 100

/* Merges the sectors of blocks, which come in order, into ranges. */
struct merger {
	void (*visit)(sector_t start, sector_t end, void *context);
	void *context;
	sector_t start, end;	/* not passed on yet */
};

static void end_range(struct merger *merger)
{
	if (merger->start != merger->end)
		merger->visit(merger->start, merger->end, merger->context);
}

static void merge_sectors(struct merger *merger, u64 key, rc_mask_t sectors)
{
	sector_t first = rc_first_sector(key);
	unsigned int i;

	for (i = 0; i < PAGE_SECTORS; i++) {
		if (!rc_mask_has(sectors, i))
			continue;
		if (merger->end != first + i) {
			end_range(merger);
			merger->start = first + i;
		}
		merger->end = first + i + 1;
	}
}

struct loss {
	const char *name;
	u64 ranges;
	u64 sectors;
};

static void log_range(sector_t start, sector_t end, void *context)
{
	struct loss *loss = context;

	if (loss->ranges++ < RC_MAX_LOGGED_RANGES)
		DMERR("%s: lost sectors %llu-%llu", loss->name, start, end - 1);
	loss->sectors += end - start;
}

/* Returns the sectors that were lost. */
static rc_mask_t give_up_block(struct rc_cache *cache, u64 key, sector_t from)
{
	sector_t end = rc_first_sector(key + 1);
	struct rc_cursor cursor;
	rc_mask_t lost = 0;

	rc_cache_lock(cache, key, &cursor);
	if (cursor.block && end > from) {
		lost = cursor.block->dirty & rc_mask_within(key, from, end);
		rc_cursor_mark_clean(&cursor, lost);
		rc_cursor_forget_clean(&cursor, lost);
		rc_cursor_settle(&cursor);
	}
	rc_cache_unlock(&cursor);
	return lost;
}

void rc_loss_give_up(struct rc_writeback *wb, sector_t from)
{
	const struct rc_batch batch = { .from = RC_DIRTY_FAILED, .max_blocks = ULONG_MAX };
	struct loss loss = { wb->name };
	struct merger merger = { log_range, &loss };
	unsigned int count, i;
	u64 *keys;

	lockdep_assert(rc_is_flusher(wb) || rc_writeback_paused(wb));
	do {
		count = rc_batch_pick(wb, &batch, &keys);
		for (i = 0; i < count; i++) {
			merge_sectors(&merger, keys[i], give_up_block(wb->cache, keys[i], from));
			cond_resched();
		}
		rc_batch_free_keys(wb, keys);
	} while (count);
	rc_dirty_move(wb->cache, RC_DIRTY_PICKED, RC_DIRTY_FAILED);

	end_range(&merger);
	if (loss.ranges > RC_MAX_LOGGED_RANGES)
		DMERR("%s: and %llu more ranges", wb->name, loss.ranges - RC_MAX_LOGGED_RANGES);
	if (loss.sectors)
		DMERR("%s: %llu dirty sectors never reached %pg, where sector 0 is at %llu",
		      wb->name, loss.sectors, wb->origin->bdev, wb->origin->offset);
}

void rc_writeback_hand_over(struct rc_writeback *from, struct rc_writeback *to)
{
	rc_dirty_move(from->cache, RC_DIRTY_PENDING, RC_DIRTY_FAILED);
	rc_loss_give_up(from, to->origin->length);
	rc_dirty_hand_over(from->cache, to->cache);
	if (test_bit(RC_WB_OWES_ERROR, &from->flags))
		set_bit(RC_WB_OWES_ERROR, &to->flags);
}

struct stuck_list {
	unsigned long count, max;
	struct stuck_block {
		u64 key;
		rc_mask_t sectors;
	} *blocks;
};

static void note_if_stuck(struct rc_cursor *cursor, rc_mask_t sectors, void *context)
{
	struct stuck_list *list = context;

	if (cursor->block->flags & RC_STUCK && list->count < list->max)
		list->blocks[list->count++] = (struct stuck_block) {
			cursor->key, rc_block_unwritten(cursor->block)
		};
}

int rc_writeback_list_stuck(struct rc_writeback *wb,
			    void (*visit)(sector_t start, sector_t end, void *context),
			    void *context)
{
	struct stuck_list list = { .max = rc_stuck_count(wb->cache) };
	struct merger merger = { visit, context };
	unsigned long i;

	might_sleep();
	if (!list.max)
		return 0;
	list.blocks = kvmalloc_array(list.max, sizeof(*list.blocks), GFP_KERNEL | __GFP_NOWARN);
	if (!list.blocks)
		return -ENOMEM;

	rc_cache_visit(wb->cache, 0, READ_ONCE(wb->origin->length), note_if_stuck, &list);
	/* The key comes first. */
	sort(list.blocks, list.count, sizeof(*list.blocks), rc_compare_keys, NULL);
	for (i = 0; i < list.count; i++) {
		merge_sectors(&merger, list.blocks[i].key, list.blocks[i].sectors);
		cond_resched();
	}
	end_range(&merger);
	kvfree(list.blocks);
	return 0;
}
