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
static DECLARE_WAIT_QUEUE_HEAD(unpinned);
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

/* Registry locked. */
static void unpin(struct ramcache *rc)
{
	WRITE_ONCE(rc->pins, rc->pins - 1);
	wake_up_all(&unpinned);
}

/*
 * Walk the live instances, from NULL to NULL, with no lock held in between.
 * Each is pinned until it is passed back in.
 */
struct ramcache *rc_next_live(struct ramcache *previous)
{
	struct ramcache *rc = list_prepare_entry(previous, &registry, registered), *next = NULL;

	mutex_lock(&registry_lock);
	list_for_each_entry_continue(rc, &registry, registered) {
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

/* Returns what it was. */
static bool set_live(struct ramcache *rc, bool live)
{
	mutex_lock(&registry_lock);
	swap(rc->live, live);
	mutex_unlock(&registry_lock);
	return live;
}

/* Afterwards no walk has @rc in hand, or will find it.  Returns true if it was live. */
bool rc_retire(struct ramcache *rc)
{
	bool was_live = set_live(rc, false);

	wait_event_idle(unpinned, !READ_ONCE(rc->pins));
	return was_live;
}

/* On the first resume of @rc, relieve the instance that ran before it on its device. */
void rc_take_over(struct ramcache *rc)
{
	const struct rc_origin *origin = &rc->io.origin;
	struct ramcache *old = NULL;

	while ((old = rc_next_live(old))) {
		if (rc_mapped_device(old) != rc_mapped_device(rc))
			continue;
		set_live(old, false);
		rc_sysfs_remove(old);
		if (old->io.origin.bdev == origin->bdev && old->io.origin.offset == origin->offset)
			rc_io_hand_over(&old->io, &rc->io);
	}
	set_live(rc, true);
}
