// SPDX-License-Identifier: GPL-2.0
/* The "ramcache" device-mapper target: a cache in RAM in front of a slower device. */
#include <linux/module.h>
#include <linux/sched/mm.h>

#include "io/submit.h"
#include "ramcache.h"
#include "store/compressor.h"

static int open_origin(struct rc_target *target, const struct rc_table_line *line,
		       struct rc_error *error)
{
	struct dm_target *ti = target->ti;
	struct block_device *bdev;
	unsigned int unit;
	int err;

	err = dm_get_device(ti, line->origin, dm_table_get_mode(ti->table), &target->origin);
	if (err) {
		rc_refuse_word(error, "origin", line->origin,
			       "cannot be opened (%pe); allowed: a block device that is not in use, and is writable unless the table is read-only",
			       ERR_PTR(err));
		return err;
	}

	bdev = target->origin->bdev;
	unit = bdev_logical_block_size(bdev) >> SECTOR_SHIFT;
	if (bdev_is_zoned(bdev))
		return rc_refuse_word(error, "origin", line->origin,
				      "is zoned; allowed: a device that takes writes in any order");
	if (unit > PAGE_SECTORS)
		return rc_refuse_word(error, "origin", line->origin,
				      "has too large a sector; allowed: up to %lu bytes",
				      PAGE_SIZE);
	if (ti->len > bdev_nr_sectors(bdev) || line->offset > bdev_nr_sectors(bdev) - ti->len)
		return rc_refuse_word(error, "origin", line->origin,
				      "is too short: offset %llu and length %llu reach past its end; allowed: %llu sectors in all",
				      line->offset, ti->len, bdev_nr_sectors(bdev));
	if ((line->offset | ti->len) & (unit - 1))
		return rc_refuse_word(error, "origin", line->origin,
				      "is not aligned with offset %llu and length %llu; allowed: multiples of %u",
				      line->offset, ti->len, unit);
	return 0;
}

/* For keep_cache.  With no cache running on the device, there is simply none to keep. */
static int share_running_cache(struct rc_target *target, const struct rc_table_line *line,
			       struct rc_error *error)
{
	struct ramcache *rc = rc_get_live(dm_table_get_md(target->ti->table));
	u64 *shards = &target->config.value[RC_SET_SHARDS];
	const struct rc_origin *origin;

	if (!rc)
		return 0;

	target->rc = rc;
	origin = &rc->io.origin;
	if (origin->bdev != target->origin->bdev || origin->offset != target->offset ||
	    READ_ONCE(origin->length) > target->ti->len)
		return rc_refuse(error,
				 "keep_cache: the cache is of other sectors; allowed: origin %pg, offset %llu and a length of %llu or more",
				 origin->bdev, origin->offset, READ_ONCE(origin->length));
	if (rc_origin_changed(&rc->io.origin))
		return rc_refuse(error,
				 "keep_cache: the cache is of another medium; allowed: a reload without it");
	if (line->has_shards && *shards != rc->io.cache.nr_shards)
		return rc_refuse(error, "keep_cache: shards cannot change to %llu; allowed: %u",
				 *shards, rc->io.cache.nr_shards);

	*shards = rc->io.cache.nr_shards;
	return rc_config_check(&target->config, error);
}

/* Now, since its module may be on this device, which is suspended when the table takes over. */
static int get_compressor(struct rc_target *target, struct rc_error *error)
{
	enum rc_algorithm algorithm = target->config.value[RC_SET_COMPRESS];
	struct rc_compressor *compressor;

	if (algorithm == RC_NO_COMPRESSION)
		return 0;

	compressor = rc_compressor_get(algorithm);
	if (IS_ERR(compressor)) {
		rc_refuse_word(error, "compress", rc_algorithm_name(algorithm),
			       "cannot be used: %s", rc_compressor_error(PTR_ERR(compressor)));
		return PTR_ERR(compressor);
	}
	target->compressor = compressor;
	return 0;
}

static void free_target(struct rc_target *target)
{
	if (target->rc)
		rc_instance_put(target);
	rc_unregister(target);
	if (target->origin)
		dm_put_device(target->ti, target->origin);
	rc_compressor_put(target->compressor);
	kfree(target);
}

static int ramcache_ctr(struct dm_target *ti, unsigned int argc, char **argv)
{
	struct rc_table_line line;
	struct rc_target *target;
	struct rc_error error;
	int err;

	target = kzalloc(sizeof(*target), GFP_KERNEL);
	if (!target) {
		ti->error = "Out of memory";
		return -ENOMEM;
	}
	target->ti = ti;
	INIT_LIST_HEAD(&target->registered);

	err = rc_table_line_parse(&line, argc, argv, &error);
	if (err) {
		ti->error = "Invalid arguments";
		goto fail;
	}
	target->offset = line.offset;
	target->config = line.config;

	err = open_origin(target, &line, &error) ?: rc_register(target, &error);
	if (err) {
		ti->error = "Unusable origin";
		goto fail;
	}

	err = get_compressor(target, &error);
	if (err) {
		ti->error = "Compressor not available";
		goto fail;
	}

	err = line.keep_cache ? share_running_cache(target, &line, &error) : 0;
	if (err) {
		ti->error = "Cannot keep the cache";
		goto fail;
	}

	target->rc = target->rc ?: rc_instance_create(target);
	if (!target->rc) {
		rc_refuse(&error, "out of memory for a cache_size of %llu",
			  line.config.value[RC_SET_CACHE_SIZE]);
		ti->error = "Out of memory";
		err = -ENOMEM;
		goto fail;
	}

	ti->private = target;
	ti->per_io_data_size = sizeof(struct rc_request);
	ti->num_discard_bios = 1;
	ti->num_write_zeroes_bios = 1;
	/* The cache needs flushes even if the origin does not. */
	ti->num_flush_bios = 1;
	ti->flush_supported = true;
	return 0;

fail:
	/* ti->error must outlive the target, so it cannot hold the details. */
	DMERR("%s: %s", dm_disk(dm_table_get_md(ti->table))->disk_name, error.text);
	free_target(target);
	return err;
}

static void ramcache_dtr(struct dm_target *ti)
{
	free_target(ti->private);
}

static struct ramcache *instance_of(struct dm_target *ti)
{
	return ((struct rc_target *)ti->private)->rc;
}

static int ramcache_map(struct dm_target *ti, struct bio *bio)
{
	struct ramcache *rc = instance_of(ti);

	if (unlikely(bio_sectors(bio) > RC_MAX_BIO_SECTORS) && bio_has_data(bio))
		dm_accept_partial_bio(bio, RC_MAX_BIO_SECTORS -
					   rc_sector_in_block(bio->bi_iter.bi_sector));

	rc_io_submit(&rc->io, bio, dm_per_bio_data(bio, sizeof(struct rc_request)));
	return DM_MAPIO_SUBMITTED;
}

static void set_running(struct ramcache *rc, bool running)
{
	down_write(&rc->suspend_lock);
	rc->running = running;
	up_write(&rc->suspend_lock);
}

static void ramcache_presuspend(struct dm_target *ti)
{
	WRITE_ONCE(instance_of(ti)->suspending, true);
}

static void ramcache_presuspend_undo(struct dm_target *ti)
{
	WRITE_ONCE(instance_of(ti)->suspending, false);
}

/* Also runs on removal.  It cannot fail, so what the origin refuses stays dirty. */
static void ramcache_postsuspend(struct dm_target *ti)
{
	struct ramcache *rc = instance_of(ti);

	set_running(rc, false);
	rc_io_suspend(&rc->io);
}

/* It takes two loads at once for a third table to come between those that share a cache. */
static int ramcache_preresume(struct dm_target *ti)
{
	struct ramcache *rc = instance_of(ti);

	if (READ_ONCE(rc->target) == ti->private ||
	    (READ_ONCE(rc->live) && ti->len >= rc->io.origin.length))
		return 0;

	DMERR("%s: keep_cache: another table has run meanwhile; load this one again", rc->io.name);
	return -ESTALE;
}

/*
 * Only now is the sysfs name to be had: while the constructor ran, either the
 * disk was not in sysfs yet or the previous table still had the name.
 */
static void ramcache_resume(struct dm_target *ti)
{
	unsigned int noio = memalloc_noio_save();
	struct rc_target *target = ti->private;
	struct ramcache *rc = target->rc;
	bool inherited = rc->target != target;

	if (inherited) {
		rc_set_target(rc, target);
		WRITE_ONCE(rc->io.origin.length, ti->len);
	} else if (!rc->live) {
		rc_take_over(rc);
	}
	if (!rc->sysfs && rc_sysfs_add(rc))
		DMWARN("%s: no memory for the sysfs folder; suspend and resume to retry",
		       rc->io.name);
	rc_writeback_resume(&rc->io.writeback);
	if (inherited)
		rc_apply_config(rc, &target->config);
	WRITE_ONCE(rc->suspending, false);
	set_running(rc, true);
	memalloc_noio_restore(noio);
}

static void ramcache_status(struct dm_target *ti, status_type_t type, unsigned int flags,
			    char *result, unsigned int maxlen)
{
	struct rc_target *target = ti->private;
	struct rc_table_line line = { target->origin->name, target->offset };
	struct ramcache *rc = target->rc;

	switch (type) {
	case STATUSTYPE_INFO:
		rc_status_print(rc, result, maxlen);
		break;
	case STATUSTYPE_TABLE:
		/* A change under way shows as either its old value or its new one. */
		line.config = READ_ONCE(rc->target) == target ? data_race(rc->config) :
								target->config;
		rc_table_line_print(&line, result, maxlen);
		break;
	case STATUSTYPE_IMA:
		*result = '\0';
		break;
	}
}

static int ramcache_message(struct dm_target *ti, unsigned int argc, char **argv, char *result,
			    unsigned int maxlen)
{
	return rc_command(instance_of(ti), argc, argv, result, maxlen);
}

static int ramcache_iterate_devices(struct dm_target *ti, iterate_devices_callout_fn fn,
				    void *data)
{
	struct rc_target *target = ti->private;

	return fn(ti, target->origin, target->offset, ti->len, data);
}

/* No prepare_ioctl: a SCSI command would change the origin behind the cache. */
static struct target_type ramcache_target = {
	.name = "ramcache",
	.version = { 1, 1, 0 },
	.features = DM_TARGET_SINGLETON | DM_TARGET_NOWAIT,
	.module = THIS_MODULE,
	.ctr = ramcache_ctr,
	.dtr = ramcache_dtr,
	.map = ramcache_map,
	.presuspend = ramcache_presuspend,
	.presuspend_undo = ramcache_presuspend_undo,
	.postsuspend = ramcache_postsuspend,
	.preresume = ramcache_preresume,
	.resume = ramcache_resume,
	.status = ramcache_status,
	.message = ramcache_message,
	.iterate_devices = ramcache_iterate_devices,
};

static int __init ramcache_init(void)
{
	int err;

	rc_gates_init();
	err = dm_register_target(&ramcache_target);
	if (err)
		return err;

	rc_power_watch();
	return 0;
}
module_init(ramcache_init);

static void __exit ramcache_exit(void)
{
	rc_power_unwatch();
	dm_unregister_target(&ramcache_target);
	rc_compressors_exit();
	/* For the stores' last descriptors. */
	rcu_barrier();
}
module_exit(ramcache_exit);

MODULE_DESCRIPTION(DM_NAME " target that caches a block device in RAM");
MODULE_VERSION(RC_VERSION);
MODULE_LICENSE("GPL");
