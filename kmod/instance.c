// SPDX-License-Identifier: GPL-2.0
/* Making and destroying an instance, and passing it from one table to the next. */
#include <linux/delay.h>

#include "apply.h"
#include "ramcache.h"

/* How long a removal goes on offering dirty data to an origin that refuses it. */
#define RC_LAST_CHANCE (3 * HZ)

static void send_event(struct work_struct *work)
{
	struct ramcache *rc = container_of(work, struct ramcache, event);

	mutex_lock(&rc->target_lock);
	if (rc->target)
		dm_table_event(rc->target->ti->table);
	mutex_unlock(&rc->target_lock);
}

/* Not from the flusher: another device's event may be in reclaim, waiting for a flush here. */
static void raise_event(struct rc_writeback *wb)
{
	schedule_work(&container_of(wb, struct ramcache, io.writeback)->event);
}

static void raise_event_for_origin(struct rc_origin *origin)
{
	schedule_work(&container_of(origin, struct ramcache, io.origin)->event);
}

void rc_set_target(struct ramcache *rc, struct rc_target *target)
{
	mutex_lock(&rc->target_lock);
	WRITE_ONCE(rc->target, target);
	mutex_unlock(&rc->target_lock);
}

static void stop_cache(struct ramcache *rc)
{
	rc_shrinker_exit(&rc->shrinker);
	rc_io_exit(&rc->io);
}

static int start_cache(struct ramcache *rc)
{
	const struct rc_config *config = &rc->config;
	unsigned int id;
	int err;

	err = rc_io_init(&rc->io, rc_config_shape(config), config->value[RC_SET_SHARDS]);
	if (err)
		return err;

	err = rc_shrinker_init(&rc->shrinker, &rc->io);
	for (id = 0; !err && id < RC_NR_SETTINGS; id++)
		err = rc_setting_apply(&rc->io, config, id);
	if (err)
		stop_cache(rc);
	return err;
}

static void free_instance(struct ramcache *rc)
{
	mutex_destroy(&rc->config_lock);
	mutex_destroy(&rc->target_lock);
	kfree(rc);
}

struct ramcache *rc_instance_create(struct rc_target *target)
{
	struct ramcache *rc = kzalloc(sizeof(*rc), GFP_KERNEL);

	if (!rc)
		return NULL;

	rc->md = dm_table_get_md(target->ti->table);
	rc->target = target;
	rc->config = target->config;
	refcount_set(&rc->nr_targets, 1);
	INIT_WORK(&rc->event, send_event);
	INIT_LIST_HEAD(&rc->resumed);
	init_rwsem(&rc->suspend_lock);
	mutex_init(&rc->target_lock);
	mutex_init(&rc->config_lock);

	rc->io.name = dm_disk(rc->md)->disk_name;
	rc->io.origin.bdev = target->origin->bdev;
	rc->io.origin.offset = target->offset;
	rc->io.origin.length = target->ti->len;
	rc->io.origin.submit_for = dm_submit_bio_remap;
	rc->io.origin.lost = raise_event_for_origin;
	rc->io.writeback.health_changed = raise_event;
	rc->io.preflush_errors_lost = RC_DM_LOSES_PREFLUSH_ERRORS;
	if (!start_cache(rc))
		return rc;

	free_instance(rc);
	return NULL;
}

static bool device_is_going(struct ramcache *rc)
{
	if (dm_hold(rc->md))
		return true;
	dm_put(rc->md);
	return false;
}

/* Not when another table has taken over: old data could land on top of its writes. */
static void offer_dirty_data_once_more(struct ramcache *rc)
{
	unsigned long deadline = jiffies + RC_LAST_CHANCE;

	if (!rc_dirty_count(&rc->io.cache) || !device_is_going(rc) ||
	    rc_origin_check(&rc->io.origin) != RC_ORIGIN_PRESENT)
		return;

	rc_writeback_resume(&rc->io.writeback);
	while (rc_writeback_drain(&rc->io.writeback) && rc_dirty_count(&rc->io.cache) &&
	       time_before(jiffies, deadline))
		msleep(500);
}

void rc_instance_put(struct rc_target *target)
{
	struct ramcache *rc = target->rc;

	if (READ_ONCE(rc->target) == target) {
		if (rc_retire(rc))
			offer_dirty_data_once_more(rc);
		rc_sysfs_remove(rc);
		rc_writeback_pause(&rc->io.writeback);
		rc_set_target(rc, NULL);
	}
	if (!refcount_dec_and_test(&rc->nr_targets))
		return;

	stop_cache(rc);
	cancel_work_sync(&rc->event);
	free_instance(rc);
}
