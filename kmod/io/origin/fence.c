// SPDX-License-Identifier: GPL-2.0
/* The fences of one device, in an interval tree. */
#include <linux/interval_tree_generic.h>

#include "../../cache/sectors.h"
#include "fence.h"

#define FENCE_FIRST(fence) ((fence)->first)
#define FENCE_LAST(fence) ((fence)->last)

INTERVAL_TREE_DEFINE(struct rc_fence, node, sector_t, subtree_last, FENCE_FIRST, FENCE_LAST,
		     static __maybe_unused, fence_tree)

void rc_fences_init(struct rc_fences *fences, sector_t length)
{
	fences->area_shift = max(fls64((length - 1) / RC_FENCE_AREAS), PAGE_SECTORS_SHIFT);
	spin_lock_init(&fences->lock);
	fences->tree = RB_ROOT_CACHED;
}

static void count_fence(struct rc_fences *fences, struct rc_fence *fence, int change)
{
	u64 area = fence->first >> fences->area_shift;
	u64 last = min(fence->last >> fences->area_shift, area + RC_FENCE_AREAS - 1);

	lockdep_assert_held(&fences->lock);
	fences->count += change;
	for (; area <= last; area++) {
		unsigned int *count = &fences->in_area[area % RC_FENCE_AREAS];

		WRITE_ONCE(*count, *count + change);
	}
}

void rc_fence_raise(struct rc_fences *fences, struct rc_fence *fence, sector_t start, sector_t end)
{
	unsigned long flags;

	fence->first = start;
	fence->last = end - 1;
	fence->armed = false;

	spin_lock_irqsave(&fences->lock, flags);
	fence_tree_insert(fence, &fences->tree);
	count_fence(fences, fence, 1);
	spin_unlock_irqrestore(&fences->lock, flags);
}

void rc_fence_lower(struct rc_fences *fences, struct rc_fence *fence)
{
	unsigned long flags;

	spin_lock_irqsave(&fences->lock, flags);
	fence_tree_remove(fence, &fences->tree);
	count_fence(fences, fence, -1);
	spin_unlock_irqrestore(&fences->lock, flags);
}

bool rc_fences_search(struct rc_fences *fences, sector_t start, sector_t end, bool armed_only)
{
	struct rc_fence *found;
	unsigned long flags;

	spin_lock_irqsave(&fences->lock, flags);
	found = fence_tree_iter_first(&fences->tree, start, end - 1);
	while (found && armed_only && !READ_ONCE(found->armed))
		found = fence_tree_iter_next(found, start, end - 1);
	spin_unlock_irqrestore(&fences->lock, flags);
	return found;
}
