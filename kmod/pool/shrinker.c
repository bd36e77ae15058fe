// SPDX-License-Identifier: GPL-2.0
/*
 * Memory pressure.  The cache gives way, in this order:
 *
 *  1. To page cache that is being read again, page for page, so far as that
 *     happens more often than the cache is hit.  Otherwise only blocks that have
 *     long gone unused are given up.
 *  2. As reclaim asks, on a node that has little page cache left to give.
 *  3. To a task whose reclaim is failing, whatever the reason.
 *  4. Before the OOM killer.
 *
 * Writing to a loop or network device takes memory.  So while there is dirty
 * data, the last clean pages are kept for tasks that reclaim without I/O, as such
 * drivers do: enough to get them past a rise of the watermarks too.  Where memory
 * is short, other tasks wait for write-back instead.
 */
#include <linux/oom.h>
#include <linux/sched/mm.h>
#include <linux/sched/signal.h>

#include "shrinker.h"

/* Hits count for at most this share of the cache, and refaults for half as much. */
#define RC_CREDIT_SHARE		4

/*
 * A shrinker that reports no more than one batch is scanned only in the last
 * three of reclaim's thirteen passes, and for drop_caches.
 */
#define RC_ONE_BATCH		128
#define RC_ESCALATION_TIME	(HZ / 10)

#define RC_WRITEBACK_WAIT	(HZ / 10)
#define RC_OOM_PAGES		1024
/* The OOM killer goes ahead when write-back has got nowhere for this long. */
#define RC_OOM_PATIENCE		(3 * HZ)

/* Leaves a reserve, unless the caller @may_be_writing. */
static unsigned long free_clean(struct rc_shrinker *self, int nid, unsigned long wanted,
				bool may_be_writing)
{
	unsigned long dirty = rc_dirty_count(self->cache);
	unsigned long clean = READ_ONCE(self->cache->store.frames);

	if (dirty && !may_be_writing && rc_writeback_can_progress(self->writeback)) {
		clean -= min(clean, dirty + rc_ready_frames(dirty) + rc_max_watermark_boost());
		wanted = min(wanted, clean);
	}
	return rc_cache_shrink(self->cache, nid, wanted, RC_EVICT_ANY);
}

/*
 * For as long as write-back gets on.  A task that went back sooner would take the
 * pages that were freed for the driver, and the reserve would drain.
 */
static unsigned long await_clean(struct rc_shrinker *self, int nid, unsigned long wanted,
				 unsigned long dirty)
{
	unsigned long before, freed;

	do {
		before = dirty;
		rc_writeback_await_progress(self->writeback, before, RC_WRITEBACK_WAIT);
		freed = free_clean(self, nid, wanted, false);
		dirty = rc_dirty_count(self->cache);
	} while (!freed && dirty && dirty < before && !fatal_signal_pending(current));
	return freed;
}

static unsigned long free_memory(struct rc_shrinker *self, int nid, unsigned long wanted, gfp_t gfp)
{
	unsigned long pages = rc_store_reclaimable(&self->cache->store, NUMA_NO_NODE);
	unsigned long freed = free_clean(self, nid, wanted, !(gfp & __GFP_IO));
	unsigned long dirty = rc_dirty_count(self->cache);

	/* In step with the data.  It takes a grace period, and so does not count as freed. */
	rc_prefetch_shrink(self->prefetch_memory, max(freed, wanted), pages);

	if (!dirty || !rc_store_reclaimable(&self->cache->store, nid))
		return freed;

	if (freed < wanted || dirty > rc_cache_count(self->cache) / 2)
		rc_writeback_low_memory(self->writeback);
	if (freed || !(gfp & __GFP_IO) || !(gfp & __GFP_FS) || current_is_kswapd() ||
	    (nid != NUMA_NO_NODE && !rc_node_is_short(nid)))
		return freed;

	return await_clean(self, nid, wanted, dirty);
}

static unsigned long reclaimable(struct rc_shrinker *self, int nid)
{
	return rc_store_is_growing(current) ? 0 : rc_store_reclaimable(&self->cache->store, nid);
}

void rc_shrinker_weigh(struct rc_shrinker *self, s64 refaults)
{
	long most = rc_cache_count(self->cache) / RC_CREDIT_SHARE + 2;
	u64 hits = rc_counters_hits(&self->cache->counters);

	lockdep_assert_held(&self->lock);
	self->owed = clamp_t(s64, self->owed + refaults - (s64)(hits - self->hits), -most,
			     most / 2);
	self->owed_unreferenced = min_t(s64, self->owed_unreferenced + refaults, most / 2);
	self->hits = hits;
	self->weighed_at = jiffies;
}

enum rc_reclaim_level rc_shrinker_settle(struct rc_shrinker *self, long pages)
{
	enum rc_reclaim_level level = RC_EVICT_NONE;

	spin_lock(&self->lock);
	if (jiffies - self->weighed_at > 0)
		rc_shrinker_weigh(self, rc_refaults_since(&self->refaults,
							  READ_ONCE(self->cache->shape.capacity)));
	if (self->owed >= RC_ONE_BATCH) {
		level = RC_EVICT_ANY;
		self->owed -= pages;
	} else if (self->owed_unreferenced >= RC_ONE_BATCH) {
		level = RC_EVICT_UNREFERENCED;
	}
	self->owed_unreferenced = max(self->owed_unreferenced - pages, 0L);
	spin_unlock(&self->lock);
	return level;
}

static unsigned long count_usual(struct shrinker *shrinker, struct shrink_control *control)
{
	struct rc_shrinker *self = rc_shrinker_data(shrinker);
	unsigned long pages = reclaimable(self, control->nid);

	if (!pages || rc_node_is_short(control->nid))
		return pages;
	/* Reclaim asks for a 2048th of this at first, and what is owed is the real limit. */
	return rc_shrinker_settle(self, 0) == RC_EVICT_NONE ? 0 : max(pages, RC_ONE_BATCH * 8192UL);
}

static unsigned long scan_usual(struct shrinker *shrinker, struct shrink_control *control)
{
	struct rc_shrinker *self = rc_shrinker_data(shrinker);
	enum rc_reclaim_level level;
	unsigned long freed = 0;

	if (rc_node_is_short(control->nid)) {
		freed = free_memory(self, control->nid, control->nr_to_scan, control->gfp_mask);
	} else {
		level = rc_shrinker_settle(self, control->nr_to_scan);
		if (level == RC_EVICT_ANY)
			rc_store_yield(&self->cache->store);
		if (level != RC_EVICT_NONE && reclaimable(self, control->nid))
			freed = rc_cache_shrink(self->cache, control->nid, control->nr_to_scan,
						level);
	}
	rc_account_reclaimed_pages(freed);
	return freed ?: SHRINK_STOP;
}

/* kswapd also gets that far when it only wants memory less fragmented. */
static unsigned long count_last_resort(struct shrinker *shrinker, struct shrink_control *control)
{
	if (current_is_kswapd())
		return 0;
	return min_t(unsigned long, reclaimable(rc_shrinker_data(shrinker), control->nid),
		     RC_ONE_BATCH);
}

/* Frees twice as much each time, for as long as the calls keep coming. */
static unsigned long scan_last_resort(struct shrinker *shrinker, struct shrink_control *control)
{
	struct rc_shrinker *self = rc_shrinker_data(shrinker);
	unsigned long wanted = RC_ONE_BATCH, freed;

	if (jiffies - READ_ONCE(self->last_resort_at) <= RC_ESCALATION_TIME)
		wanted = max(wanted, 2 * READ_ONCE(self->last_resort_pages));
	freed = free_memory(self, control->nid, wanted, control->gfp_mask);
	WRITE_ONCE(self->last_resort_pages, min(freed, wanted));
	WRITE_ONCE(self->last_resort_at, jiffies);

	rc_account_reclaimed_pages(freed);
	return freed ?: SHRINK_STOP;
}

/*
 * Whether to kill is decided by the LRU lists alone, however much a shrinker has
 * just freed or is about to.  Any count left in @freed has the allocation retried.
 */
static int before_oom_kill(struct notifier_block *notifier, unsigned long unused, void *freed)
{
	struct rc_shrinker *self = container_of(notifier, struct rc_shrinker, oom);
	unsigned long pages, dirty;

	if (!rc_store_reclaimable(&self->cache->store, NUMA_NO_NODE))
		return NOTIFY_DONE;

	pages = free_memory(self, NUMA_NO_NODE, RC_OOM_PAGES, current_gfp_context(GFP_KERNEL));
	dirty = rc_dirty_count(self->cache);
	if (pages || dirty < self->dirty_at_oom || jiffies - self->oom_at > RC_OOM_PATIENCE)
		self->progress_at = jiffies;
	self->dirty_at_oom = dirty;
	self->oom_at = jiffies;

	if (jiffies - self->progress_at >= RC_OOM_PATIENCE)
		pages = free_clean(self, NUMA_NO_NODE, RC_OOM_PAGES, true);
	else if (dirty && rc_writeback_can_progress(self->writeback))
		pages++;
	*(unsigned long *)freed += pages;
	return NOTIFY_OK;
}

int rc_shrinker_init(struct rc_shrinker *self, struct rc_io *io)
{
	const char *name = io->name;

	self->cache = &io->cache;
	self->writeback = &io->writeback;
	self->prefetch_memory = &io->prefetch_memory;
	spin_lock_init(&self->lock);
	rc_refaults_since(&self->refaults, 0);

	self->oom.notifier_call = before_oom_kill;
	register_oom_notifier(&self->oom);
	self->usual = rc_shrinker_register(count_usual, scan_usual, self, name, "");
	self->last_resort = rc_shrinker_register(count_last_resort, scan_last_resort, self, name,
						 "-last-resort");
	return self->usual && self->last_resort ? 0 : -ENOMEM;
}

void rc_shrinker_exit(struct rc_shrinker *self)
{
	if (self->oom.notifier_call)
		unregister_oom_notifier(&self->oom);
	if (self->usual)
		rc_shrinker_unregister(self->usual);
	if (self->last_resort)
		rc_shrinker_unregister(self->last_resort);
}
