// SPDX-License-Identifier: GPL-2.0
/* The fences of one device, in an interval tree. */
#include <linux/interval_tree_generic.h>

#include "fence.h"

#define FENCE_FIRST(fence) ((fence)->first)
#define FENCE_LAST(fence) ((fence)->last)

INTERVAL_TREE_DEFINE(struct rc_fence, node, sector_t, subtree_last, FENCE_FIRST, FENCE_LAST,
		     static __maybe_unused, fence_tree)

void rc_fences_init(struct rc_fences *fences)
{
	spin_lock_init(&fences->lock);
	fences->tree = RB_ROOT_CACHED;
}

void rc_fence_raise(struct rc_fences *fences, struct rc_fence *fence, sector_t start, sector_t end)
{
	unsigned long flags;

	fence->first = start;
	fence->last = end - 1;

	spin_lock_irqsave(&fences->lock, flags);
	fence_tree_insert(fence, &fences->tree);
	WRITE_ONCE(fences->count, fences->count + 1);
	spin_unlock_irqrestore(&fences->lock, flags);
}

void rc_fence_lower(struct rc_fences *fences, struct rc_fence *fence)
{
	unsigned long flags;

	spin_lock_irqsave(&fences->lock, flags);
	fence_tree_remove(fence, &fences->tree);
	WRITE_ONCE(fences->count, fences->count - 1);
	spin_unlock_irqrestore(&fences->lock, flags);
}

bool rc_fences_search(struct rc_fences *fences, sector_t start, sector_t end)
{
	unsigned long flags;
	bool found;

	spin_lock_irqsave(&fences->lock, flags);
	found = fence_tree_iter_first(&fences->tree, start, end - 1);
	spin_unlock_irqrestore(&fences->lock, flags);
	return found;
}
