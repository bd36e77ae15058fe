/* SPDX-License-Identifier: GPL-2.0 */
/* Answering memory pressure. */
#ifndef RC_POOL_SHRINKER_H
#define RC_POOL_SHRINKER_H

#include <linux/notifier.h>

#include "../cache/reclaim.h"
#include "../io/io.h"
#include "../store/pressure.h"

struct rc_shrinker {
	struct rc_cache *cache;
	struct rc_writeback *writeback;
	struct rc_prefetch_memory *prefetch_memory;
	struct shrinker *usual, *last_resort;
	struct notifier_block oom;

	/* Protects the weighing of refaults against hits.  Process context only. */
	spinlock_t lock;
	unsigned long weighed_at;
	struct rc_refaults refaults;
	u64 hits;
	long owed;			/* refaults beyond the hits */
	long owed_unreferenced;		/* refaults */

	/* No lock: a race only changes how much is freed. */
	unsigned long last_resort_at;
	unsigned long last_resort_pages;

	/* The OOM killer's lock protects these. */
	unsigned long progress_at;
	unsigned long oom_at;
	unsigned long dirty_at_oom;
};

/* May block.  Returns 0 or -ENOMEM; call rc_shrinker_exit() either way. */
int rc_shrinker_init(struct rc_shrinker *shrinker, struct rc_io *io);

/* The page cache has had so many @refaults since the last call.  Lock held. */
void rc_shrinker_weigh(struct rc_shrinker *shrinker, s64 refaults);

/* Which blocks the page cache is owed.  They are taken to be paid with @pages. */
enum rc_reclaim_level rc_shrinker_settle(struct rc_shrinker *shrinker, long pages);

/* May block.  Afterwards no reclaim is under way. */
void rc_shrinker_exit(struct rc_shrinker *shrinker);

#endif
