// SPDX-License-Identifier: GPL-2.0
/*
 * All instances of the target, live or not.
 *
 * Device-mapper claims every origin under one holder, so it would let two
 * caches cover the same sectors and go stale under each other.  And it tells a
 * reloaded table nothing of the one before.  This list answers both.
 */
#include "ramcache.h"

static DEFINE_MUTEX(registry_lock);
static LIST_HEAD(registry);

/* Counted from the start of the whole disk, so that partitions compare. */
static sector_t disk_sector(const struct rc_origin *origin)
{
	return get_start_sect(origin->bdev) + origin->offset;
}

static bool overlap(const struct rc_origin *a, const struct rc_origin *b)
{
	return a->bdev->bd_disk == b->bdev->bd_disk &&
	       disk_sector(a) < disk_sector(b) + b->length &&
	       disk_sector(b) < disk_sector(a) + a->length;
}

int rc_register(struct ramcache *rc, struct rc_error *error)
{
	struct ramcache *other;
	int err = 0;

	mutex_lock(&registry_lock);
	list_for_each_entry(other, &registry, registered) {
		const struct rc_origin *taken = &other->io.origin;

		if (rc_mapped_device(other) != rc_mapped_device(rc) &&
		    overlap(taken, &rc->io.origin)) {
			rc_refuse(error,
				  "origin: %s (%pg) is already cached by %s in sectors %llu to %llu; allowed: a range that does not overlap",
				  other->origin->name, taken->bdev, other->io.name, taken->offset,
				  taken->offset + taken->length - 1);
			err = -EBUSY;
			break;
		}
	}
	if (!err)
		list_add(&rc->registered, &registry);
	mutex_unlock(&registry_lock);
	return err;
}

/* Also takes an instance that was never registered. */
void rc_unregister(struct ramcache *rc)
{
	mutex_lock(&registry_lock);
	list_del(&rc->registered);
	mutex_unlock(&registry_lock);
}

/* The instance that ran before @rc on its device; it lasts until the resume is over. */
static struct ramcache *find_predecessor(struct ramcache *rc)
{
	struct ramcache *other, *found = NULL;

	mutex_lock(&registry_lock);
	list_for_each_entry(other, &registry, registered)
		if (rc_mapped_device(other) == rc_mapped_device(rc) && other->live)
			found = other;
	mutex_unlock(&registry_lock);
	return found;
}

/*
 * On the first resume of @rc, relieve the instance that it replaces: of the
 * sysfs name, and of the dirty data that its origin would not take.
 */
void rc_take_over(struct ramcache *rc)
{
	struct ramcache *old = find_predecessor(rc);
	const struct rc_origin *origin = &rc->io.origin;

	rc->live = true;
	if (!old)
		return;

	old->live = false;
	rc_power_unwatch(old);
	rc_sysfs_remove(old);
	if (old->io.origin.bdev == origin->bdev && old->io.origin.offset == origin->offset)
		rc_dirty_hand_over(&old->io.cache, &rc->io.cache, origin->length);
}
