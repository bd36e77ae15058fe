// SPDX-License-Identifier: GPL-2.0
/*
 * Getting pages.
 *
 * The cache can always do without one more block, so a request neither waits for
 * memory nor dips into the reserves.  On a machine whose RAM is all page cache
 * that yields single pages at best.  So a worker, which may reclaim and compact,
 * then runs ahead of the requests.
 */
#include <linux/slab.h>

#include "../compat.h"
#include "grow.h"
#include "pressure.h"

#define RC_GFP_OPTIONAL	(__GFP_NOWARN | __GFP_NOMEMALLOC | __GFP_NORETRY | __GFP_THISNODE)

/* A huge page on most machines. */
#define RC_HUGE_ORDER	max_t(int, get_order(SZ_2M), RC_SEGMENT_ORDER)
#define RC_HUGE_FRAMES	(RC_SEGMENT_FRAMES << (RC_HUGE_ORDER - RC_SEGMENT_ORDER))

/* How far the worker runs ahead, in frames, and the size at which a store gets its help. */
#define RC_WORKER_LEAD	(2 * RC_HUGE_FRAMES)
#define RC_WORKER_FROM	(4 * RC_SEGMENT_FRAMES)

#define RC_YIELD_TIME	(5 * HZ)

static void add_frame(struct rc_segment *segment, unsigned int index, struct page *page)
{
	page_folio(page)->index = (unsigned long)rc_segment_frame(segment, index);
	segment->present |= BIT_ULL(index);
	segment->free |= BIT_ULL(index);
}

static void alloc_contiguous(int nid, gfp_t gfp, unsigned int order, struct list_head *segments)
{
	struct page *page = alloc_pages_node(nid, gfp, order);
	struct rc_segment *segment = NULL;
	unsigned int i;

	if (!page)
		return;
	if (!rc_on_segment_boundary(page_address(page))) {
		__free_pages(page, order);
		return;
	}

	/* Drivers take references to single pages, and reclaim frees them singly. */
	split_page(page, order);
	for (i = 0; i < 1U << order; i++) {
		if (i % RC_SEGMENT_PAGES) {
			add_frame(segment, i % RC_SEGMENT_PAGES, page + i);
			continue;
		}
		segment = page_address(page + i);
		clear_page(segment);
		list_add_tail(&segment->list, segments);
	}
}

/* Returns a zeroed page that is not on a segment boundary, or NULL. */
static struct rc_segment *alloc_scattered_header(int nid, gfp_t gfp)
{
	struct page *page, *unfit, *next;
	LIST_HEAD(held);

	while ((page = alloc_pages_node(nid, gfp | __GFP_ZERO, 0)) &&
	       rc_on_segment_boundary(page_address(page)))
		list_add(&page->lru, &held);
	list_for_each_entry_safe(unfit, next, &held, lru)
		__free_page(unfit);
	return page ? page_address(page) : NULL;
}

static void alloc_scattered(int nid, gfp_t gfp, unsigned int frames, struct list_head *segments)
{
	struct rc_segment *segment = alloc_scattered_header(nid, gfp);
	unsigned int i;

	if (!segment)
		return;

	segment->scattered = kcalloc(RC_SEGMENT_PAGES, sizeof(void *), gfp & ~__GFP_THISNODE);
	for (i = 1; segment->scattered && i <= frames; i++) {
		struct page *page = alloc_pages_node(nid, gfp, 0);

		if (!page)
			break;
		segment->scattered[i] = page_address(page);
		add_frame(segment, i, page);
	}

	if (segment->present) {
		list_add(&segment->list, segments);
	} else {
		kfree(segment->scattered);
		free_page((unsigned long)segment);
	}
}

static bool grow_by(struct rc_store *store, int nid, gfp_t gfp, enum rc_segment_kind kind)
{
	unsigned long wanted = kind == RC_IN_HUGE_PAGE ? RC_HUGE_FRAMES : RC_SEGMENT_FRAMES;
	unsigned long frames = rc_store_begin_growth(store, wanted);
	LIST_HEAD(segments);
	bool grown;

	if (kind == RC_INCOMPLETE && frames)
		alloc_scattered(nid, gfp, frames, &segments);
	else if (frames == wanted)
		alloc_contiguous(nid, gfp, kind == RC_WHOLE ? RC_SEGMENT_ORDER : RC_HUGE_ORDER,
				 &segments);
	grown = !list_empty(&segments);
	rc_store_end_growth(store, frames, &segments, kind);
	return grown;
}

static bool may_grow_on(struct rc_store *store, int nid)
{
	return READ_ONCE(store->frames) < READ_ONCE(store->floor) ||
	       rc_node_has_room(nid, jiffies - READ_ONCE(store->yielded_at) > RC_YIELD_TIME);
}

/* The nearest node comes first. */
static bool grow_on_any_node(struct rc_store *store, gfp_t gfp, enum rc_segment_kind kind)
{
	int local = numa_mem_id(), nid;

	gfp |= RC_GFP_OPTIONAL;
	if (may_grow_on(store, local) && grow_by(store, local, gfp, kind))
		return true;
	for_each_node_state(nid, N_MEMORY)
		if (nid != local && may_grow_on(store, nid) && grow_by(store, nid, gfp, kind))
			return true;
	return false;
}

/* A store grows by an eighth at most, so that a small one holds little that is unused. */
static bool grow_contiguous(struct rc_store *store, gfp_t gfp)
{
	return (READ_ONCE(store->frames) >= 8 * RC_HUGE_FRAMES &&
		grow_on_any_node(store, gfp, RC_IN_HUGE_PAGE)) ||
	       grow_on_any_node(store, gfp, RC_WHOLE);
}

void __rc_store_prepare(struct rc_store *store)
{
	unsigned long frames = READ_ONCE(store->frames);

	/* After a failure, wait for the next tick. */
	if (jiffies - READ_ONCE(store->failed_at) < 1 ||
	    grow_contiguous(store, GFP_NOWAIT & ~__GFP_RECLAIM))
		return;

	if (frames >= RC_WORKER_FROM && frames + RC_SEGMENT_FRAMES <= READ_ONCE(store->limit))
		queue_work(system_dfl_wq, &store->grow);
	if (!grow_on_any_node(store, GFP_NOWAIT, RC_INCOMPLETE))
		WRITE_ONCE(store->failed_at, jiffies);
}

/* A work item may have freed itself, so its function cannot tell what a worker is doing. */
struct grower {
	struct list_head list;
	struct task_struct *task;
};

static LIST_HEAD(growers);
static DEFINE_SPINLOCK(growers_lock);	/* protects that list */

static void grow_in_worker(struct work_struct *work)
{
	struct rc_store *store = container_of(work, struct rc_store, grow);
	struct grower self = { .task = current };

	spin_lock(&growers_lock);
	list_add(&self.list, &growers);
	spin_unlock(&growers_lock);

	while (rc_store_free_frames(store) <
	       rc_ready_frames(READ_ONCE(store->frames)) + RC_WORKER_LEAD &&
	       (grow_contiguous(store, GFP_KERNEL) ||
		grow_on_any_node(store, GFP_KERNEL, RC_INCOMPLETE)))
		cond_resched();

	spin_lock(&growers_lock);
	list_del(&self.list);
	spin_unlock(&growers_lock);
}

int rc_store_init(struct rc_store *store)
{
	INIT_WORK(&store->grow, grow_in_worker);
	store->failed_at = jiffies - MAX_JIFFY_OFFSET;
	store->yielded_at = store->failed_at;
	return rc_store_init_segments(store);
}

bool rc_store_is_growing(const struct task_struct *task)
{
	struct grower *grower;
	bool found = false;

	lockdep_assert(in_task());
	if (!(task->flags & PF_WQ_WORKER))
		return false;

	spin_lock(&growers_lock);
	list_for_each_entry(grower, &growers, list)
		found |= grower->task == task;
	spin_unlock(&growers_lock);
	return found;
}
