// SPDX-License-Identifier: GPL-2.0
/* The segments of a store: handing out their frames, counting them and giving them back. */
#include <linux/slab.h>

#include "grow.h"

static int node_of(struct rc_segment *segment)
{
	return page_to_nid(virt_to_page(segment));
}

static void update_available_of(struct rc_store *store, int nid, unsigned long wanted)
{
	struct rc_store_node *node = &store->nodes[nid];
	long change = clamp_t(long, wanted - store->available, -(long)node->available,
			      node->pages - node->available);

	if (!change)
		return;

	node->available += change;
	store->available += change;
	mod_node_page_state(NODE_DATA(nid), NR_KERNEL_MISC_RECLAIMABLE, change);
}

/* After any change to the counts.  It was on node @nid, unless that is NUMA_NO_NODE. */
static void update_totals(struct rc_store *store, int nid)
{
	unsigned long kept = store->floor + store->floor / RC_SEGMENT_FRAMES;
	unsigned long wanted = store->pages - min(store->pages, kept);
	bool wants_frames = store->free < rc_ready_frames(store->frames) &&
			    store->frames + store->promised < store->limit;

	lockdep_assert_held(&store->lock);
	/* Every miss reads this. */
	if (store->wants_frames != wants_frames)
		WRITE_ONCE(store->wants_frames, wants_frames);

	if (nid != NUMA_NO_NODE)
		update_available_of(store, nid, wanted);
	for (nid = 0; store->available != wanted && nid < nr_node_ids; nid++)
		update_available_of(store, nid, wanted);
}

static void count_pages(struct rc_store *store, int nid, long pages)
{
	lockdep_assert_held(&store->lock);
	WRITE_ONCE(store->nodes[nid].pages, store->nodes[nid].pages + pages);
	WRITE_ONCE(store->pages, store->pages + pages);
}

/* @sign is 1 as @segment joins the store, and -1 as it leaves. */
static void count_segment(struct rc_store *store, struct rc_segment *segment, long sign)
{
	long frames = sign * hweight64(segment->present);

	WRITE_ONCE(store->frames, store->frames + frames);
	WRITE_ONCE(store->free, store->free + sign * hweight64(segment->free));
	if (segment->scattered)
		WRITE_ONCE(store->nr_scattered, store->nr_scattered + sign);
	count_pages(store, node_of(segment), frames + sign);
	update_totals(store, node_of(segment));
}

static void add_segment(struct rc_store *store, struct rc_segment *segment,
			enum rc_segment_kind kind)
{
	list_add(&segment->list, &store->nodes[node_of(segment)].segments[kind]);
	if (segment->free)
		list_add_tail(&segment->with_free, &store->with_free);
	count_segment(store, segment, 1);
}

unsigned long rc_store_begin_growth(struct rc_store *store, unsigned long frames)
{
	unsigned long flags;

	spin_lock_irqsave(&store->lock, flags);
	frames = min(frames, store->limit - min(store->limit, store->frames + store->promised));
	store->promised += frames;
	spin_unlock_irqrestore(&store->lock, flags);
	return frames;
}

void rc_store_end_growth(struct rc_store *store, unsigned long frames, struct list_head *segments,
			 enum rc_segment_kind kind)
{
	struct rc_segment *segment, *next;
	unsigned long flags;

	spin_lock_irqsave(&store->lock, flags);
	store->promised -= frames;
	list_for_each_entry_safe(segment, next, segments, list)
		add_segment(store, segment, kind);
	update_totals(store, NUMA_NO_NODE);
	spin_unlock_irqrestore(&store->lock, flags);
}

void *rc_store_get(struct rc_store *store)
{
	struct rc_segment *segment;
	unsigned long flags;
	void *frame = NULL;

	if (!rc_store_free_frames(store))
		return NULL;

	spin_lock_irqsave(&store->lock, flags);
	segment = list_first_entry_or_null(&store->with_free, struct rc_segment, with_free);
	if (segment) {
		frame = rc_segment_frame(segment, __ffs64(segment->free));
		segment->free &= segment->free - 1;
		if (!segment->free)
			list_del(&segment->with_free);
		WRITE_ONCE(store->free, store->free - 1);
		update_totals(store, NUMA_NO_NODE);
	}
	spin_unlock_irqrestore(&store->lock, flags);
	return frame;
}

/* @frames are not counted as free. */
static void free_pages_of(struct rc_store *store, struct rc_segment *segment, u64 frames)
{
	long count = hweight64(frames);

	lockdep_assert_held(&store->lock);
	segment->present &= ~frames;
	for (; frames; frames &= frames - 1) {
		struct page *page = rc_frame_page(rc_segment_frame(segment, __ffs64(frames)));

		set_page_private(page, 0);
		put_page(page);
	}
	WRITE_ONCE(store->frames, store->frames - count);
	count_pages(store, node_of(segment), -count);
}

void rc_store_put(struct rc_store *store, void *frame)
{
	struct rc_segment *segment = rc_frame_segment(frame);
	u64 bit = BIT_ULL(rc_frame_index(frame));
	unsigned long flags;

	spin_lock_irqsave(&store->lock, flags);
	if (segment->isolated) {
		free_pages_of(store, segment, bit);
	} else {
		if (!segment->free)
			list_add_tail(&segment->with_free, &store->with_free);
		segment->free |= bit;
		WRITE_ONCE(store->free, store->free + 1);
	}
	update_totals(store, node_of(segment));
	spin_unlock_irqrestore(&store->lock, flags);
}

static struct rc_segment *next_to_go(struct rc_store *store, int nid, enum rc_segment_kind *kind)
{
	int first = nid == NUMA_NO_NODE ? 0 : nid;
	int end = nid == NUMA_NO_NODE ? nr_node_ids : nid + 1;

	lockdep_assert_held(&store->lock);
	for (*kind = 0; *kind < RC_NR_SEGMENT_KINDS; ++*kind)
		for (nid = first; nid < end; nid++)
			if (!list_empty(&store->nodes[nid].segments[*kind]))
				return list_first_entry(&store->nodes[nid].segments[*kind],
							struct rc_segment, list);
	return NULL;
}

struct rc_segment *rc_store_isolate(struct rc_store *store, int nid, struct list_head *list,
				    unsigned long *freed)
{
	enum rc_segment_kind kind;
	struct rc_segment *segment;
	unsigned long flags;

	spin_lock_irqsave(&store->lock, flags);
	segment = next_to_go(store, nid, &kind);
	if (segment) {
		list_move(&segment->list, list);
		segment->isolated = true;
	}
	if (segment && segment->free) {
		*freed += hweight64(segment->free);
		list_del(&segment->with_free);
		WRITE_ONCE(store->free, store->free - hweight64(segment->free));
		free_pages_of(store, segment, segment->free);
		segment->free = 0;
		update_totals(store, node_of(segment));
	}
	spin_unlock_irqrestore(&store->lock, flags);
	return segment;
}

u64 rc_store_in_use(struct rc_store *store, struct rc_segment *segment)
{
	unsigned long flags;
	u64 in_use;

	spin_lock_irqsave(&store->lock, flags);
	in_use = segment->present;
	spin_unlock_irqrestore(&store->lock, flags);
	return in_use;
}

static void free_descriptors(struct rcu_head *rcu)
{
	struct rc_segment *segment = container_of(rcu, struct rc_segment, rcu);

	kfree(segment->scattered);
	free_page((unsigned long)segment);
}

void rc_store_put_back(struct rc_store *store, struct rc_segment *segment)
{
	unsigned long flags;

	spin_lock_irqsave(&store->lock, flags);
	segment->isolated = false;
	if (segment->present) {
		list_move(&segment->list, &store->nodes[node_of(segment)].segments[RC_INCOMPLETE]);
	} else {
		list_del(&segment->list);
		count_segment(store, segment, -1);
		call_rcu(&segment->rcu, free_descriptors);
	}
	spin_unlock_irqrestore(&store->lock, flags);
}

static void set_bound(struct rc_store *store, unsigned long *bound, unsigned long frames)
{
	unsigned long flags;

	spin_lock_irqsave(&store->lock, flags);
	WRITE_ONCE(*bound, frames);
	update_totals(store, NUMA_NO_NODE);
	spin_unlock_irqrestore(&store->lock, flags);
}

void rc_store_set_limit(struct rc_store *store, unsigned long frames)
{
	set_bound(store, &store->limit, frames);
}

void rc_store_set_floor(struct rc_store *store, unsigned long frames)
{
	set_bound(store, &store->floor, frames);
}

unsigned long rc_store_reclaimable(struct rc_store *store, int nid)
{
	unsigned long frames = READ_ONCE(store->frames);

	frames -= min(frames, READ_ONCE(store->floor));
	return nid == NUMA_NO_NODE ? frames : min(frames, READ_ONCE(store->nodes[nid].pages));
}

u64 rc_store_memory(struct rc_store *store)
{
	return (u64)READ_ONCE(store->pages) * PAGE_SIZE + nr_node_ids * sizeof(*store->nodes) +
	       READ_ONCE(store->nr_scattered) * RC_SEGMENT_PAGES * sizeof(void *);
}

int rc_store_init_segments(struct rc_store *store)
{
	int nid, kind;

	spin_lock_init(&store->lock);
	INIT_LIST_HEAD(&store->with_free);

	store->nodes = kcalloc(nr_node_ids, sizeof(*store->nodes), GFP_KERNEL);
	for (nid = 0; store->nodes && nid < nr_node_ids; nid++)
		for (kind = 0; kind < RC_NR_SEGMENT_KINDS; kind++)
			INIT_LIST_HEAD(&store->nodes[nid].segments[kind]);
	return store->nodes ? 0 : -ENOMEM;
}

static struct rc_segment *take_segment(struct rc_store *store, enum rc_segment_kind *kind)
{
	struct rc_segment *segment;

	cond_resched();
	spin_lock_irq(&store->lock);
	segment = next_to_go(store, NUMA_NO_NODE, kind);
	if (segment) {
		list_del(&segment->list);
		if (segment->free)
			list_del(&segment->with_free);
		count_segment(store, segment, -1);
	}
	spin_unlock_irq(&store->lock);
	return segment;
}

void rc_store_merge(struct rc_store *from, struct rc_store *to)
{
	enum rc_segment_kind kind;
	struct rc_segment *segment;

	might_sleep();
	rc_store_set_limit(from, 0);
	while ((segment = take_segment(from, &kind))) {
		spin_lock_irq(&to->lock);
		add_segment(to, segment, kind);
		spin_unlock_irq(&to->lock);
	}
}

void rc_store_exit(struct rc_store *store)
{
	struct rc_segment *segment;
	unsigned long freed = 0;
	LIST_HEAD(isolated);

	might_sleep();
	if (!store->nodes)
		return;

	cancel_work_sync(&store->grow);
	while ((segment = rc_store_isolate(store, NUMA_NO_NODE, &isolated, &freed))) {
		spin_lock_irq(&store->lock);
		free_pages_of(store, segment, segment->present);
		spin_unlock_irq(&store->lock);
		rc_store_put_back(store, segment);
		cond_resched();
	}
	kfree(store->nodes);
}
