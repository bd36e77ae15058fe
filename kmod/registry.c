// SPDX-License-Identifier: GPL-2.0
/*
 * All targets, and the instances that have been resumed.
 *
 * Device-mapper claims every origin under one holder, so it would let two
 * caches cover the same sectors and go stale under each other.  And it tells a
 * reloaded table nothing of the one before.  These lists answer both.
 */
#include "ramcache.h"

static DEFINE_MUTEX(registry_lock);
static DECLARE_WAIT_QUEUE_HEAD(unpinned);
static LIST_HEAD(targets);
static LIST_HEAD(instances);

/* Counted from the start of the whole disk, so that partitions compare. */
static sector_t disk_sector(const struct rc_target *target)
{
	return get_start_sect(target->origin->bdev) + target->offset;
}

static bool overlap(const struct rc_target *a, const struct rc_target *b)
{
	return a->origin->bdev->bd_disk == b->origin->bdev->bd_disk &&
	       disk_sector(a) < disk_sector(b) + b->ti->len &&
	       disk_sector(b) < disk_sector(a) + a->ti->len;
}

int rc_register(struct rc_target *target, struct rc_error *error)
{
	struct rc_target *other;
	int err = 0;

	mutex_lock(&registry_lock);
	list_for_each_entry(other, &targets, registered) {
		struct mapped_device *md = dm_table_get_md(other->ti->table);

		if (md != dm_table_get_md(target->ti->table) && overlap(other, target)) {
			rc_refuse(error,
				  "origin: %s (%pg) is already cached by %s in sectors %llu to %llu; allowed: a range that does not overlap",
				  other->origin->name, other->origin->bdev, dm_disk(md)->disk_name,
				  other->offset, other->offset + other->ti->len - 1);
			err = -EBUSY;
			break;
		}
	}
	if (!err)
		list_add(&target->registered, &targets);
	mutex_unlock(&registry_lock);
	return err;
}

void rc_unregister(struct rc_target *target)
{
	mutex_lock(&registry_lock);
	list_del(&target->registered);
	mutex_unlock(&registry_lock);
}

static void unpin(struct ramcache *rc)
{
	lockdep_assert_held(&registry_lock);
	WRITE_ONCE(rc->pins, rc->pins - 1);
	wake_up_all(&unpinned);
}

struct ramcache *rc_next_live(struct ramcache *previous)
{
	struct ramcache *rc = list_prepare_entry(previous, &instances, resumed), *next = NULL;

	mutex_lock(&registry_lock);
	list_for_each_entry_continue(rc, &instances, resumed) {
		if (rc->live) {
			WRITE_ONCE(rc->pins, rc->pins + 1);
			next = rc;
			break;
		}
	}
	if (previous)
		unpin(previous);
	mutex_unlock(&registry_lock);
	return next;
}

struct ramcache *rc_get_live(struct mapped_device *md)
{
	struct ramcache *rc = NULL, *found = NULL;

	while ((rc = rc_next_live(rc))) {
		if (rc->md == md && !found) {
			refcount_inc(&rc->nr_targets);
			found = rc;
		}
	}
	return found;
}

/* Returns what it was. */
static bool set_live(struct ramcache *rc, bool live)
{
	mutex_lock(&registry_lock);
	if (live)
		list_add(&rc->resumed, &instances);
	swap(rc->live, live);
	mutex_unlock(&registry_lock);
	return live;
}

bool rc_retire(struct ramcache *rc)
{
	bool was_live = set_live(rc, false);

	might_sleep();
	wait_event_idle(unpinned, !READ_ONCE(rc->pins));
	mutex_lock(&registry_lock);
	list_del_init(&rc->resumed);
	mutex_unlock(&registry_lock);
	return was_live;
}

void rc_take_over(struct ramcache *rc)
{
	const struct rc_origin *origin = &rc->io.origin;
	struct ramcache *old = NULL;

	while ((old = rc_next_live(old))) {
		if (old->md != rc->md)
			continue;
		set_live(old, false);
		rc_sysfs_remove(old);
		if (old->io.origin.bdev == origin->bdev &&
		    old->io.origin.offset == origin->offset &&
		    old->io.origin.diskseq == origin->diskseq)
			rc_io_hand_over(&old->io, &rc->io);
	}
	set_live(rc, true);
}
