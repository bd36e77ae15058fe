/* SPDX-License-Identifier: GPL-2.0 */
/* One cached device, as device-mapper and sysfs see it. */
#ifndef RC_RAMCACHE_H
#define RC_RAMCACHE_H

#include <linux/refcount.h>

#include "io/device.h"
#include "pool/shrinker.h"
#include "table.h"

/* An instance: a cache and its settings.  With keep_cache it outlasts its first table. */
struct ramcache {
	struct rc_io io;
	struct rc_shrinker shrinker;

	struct mapped_device *md;
	refcount_t nr_targets;

	struct mutex target_lock;	/* held to change target, and to send it an event */
	struct rc_target *target;	/* the one in charge; NULL once that has gone */
	struct work_struct event;
	struct rc_sysfs *sysfs;		/* NULL unless this instance has the name */

	/* The registry's lock protects changes to these. */
	struct list_head resumed;
	bool live;			/* has been resumed, and not yet replaced */
	unsigned int pins;

	/* Device-mapper lets messages in while it suspends.  Those that read hold this. */
	struct rw_semaphore suspend_lock;
	bool running;
	bool suspending;	/* a suspend waits for messages, so a long one gives up */

	struct mutex config_lock;	/* held across a change; readers do without */
	struct rc_config config;
};

/* One line of a table. */
struct rc_target {
	struct ramcache *rc;
	struct dm_target *ti;
	struct dm_dev *origin;
	sector_t offset;
	struct rc_config config;	/* as on the line */
	struct rc_compressor *compressor;	/* the line's, if any */
	struct list_head registered;
};

/* All of these may block. */

/* control.c */

/* Those that have a sysfs file: the settings in their own order, then actions, then NULL. */
const char *rc_command_name(unsigned int index);

/*
 * Run the command named by @argv[0].  Returns 1 if @result holds an answer, which one that
 * has a file never gives.  The reason for a failure goes to the log.
 */
int rc_command(struct ramcache *rc, unsigned int argc, char **argv, char *result, size_t size);

/* Change every setting that differs, but for fixed ones, which must not.  Logs failures. */
void rc_apply_config(struct ramcache *rc, const struct rc_config *config);

/* instance.c */

/* A new instance with @target in charge, or NULL if memory is short. */
struct ramcache *rc_instance_create(struct rc_target *target);

/* Put @target, which may be NULL, in charge of @rc.  Its table then gets the events. */
void rc_set_target(struct ramcache *rc, struct rc_target *target);

/* @target is going.  If it was the last one, the instance goes too. */
void rc_instance_put(struct rc_target *target);

/* power.c */
void rc_power_watch(void);
void rc_power_unwatch(void);

/* registry.c */

/* Returns -EBUSY, with @error filled in, if another device caches any of its sectors. */
int rc_register(struct rc_target *target, struct rc_error *error);

/* Also takes a target that was never registered. */
void rc_unregister(struct rc_target *target);

/* The live instance of @md with one more reference, or NULL. */
struct ramcache *rc_get_live(struct mapped_device *md);

/*
 * Walk the live instances, from NULL to NULL, with no lock held in between.
 * Each is pinned until it is passed back in.
 */
struct ramcache *rc_next_live(struct ramcache *previous);

/* Afterwards no walk has @rc in hand, or will find it.  Returns true if it was live. */
bool rc_retire(struct ramcache *rc);

/* On the first resume of @rc, relieve the instance that ran before it on its device. */
void rc_take_over(struct ramcache *rc);

/* stats.c; those that print return the length. */
const char *rc_stat_name(unsigned int index);
int rc_stat_print(struct ramcache *rc, unsigned int index, char *buffer, size_t size);
int rc_estimate_print(int estimate, char *buffer, size_t size);
int rc_active_policy_print(struct ramcache *rc, char *buffer, size_t size);
int rc_origin_state_print(struct ramcache *rc, char *buffer, size_t size);
void rc_status_print(struct ramcache *rc, char *buffer, size_t size);

/* sysfs.c */
int rc_sysfs_add(struct ramcache *rc);
void rc_sysfs_remove(struct ramcache *rc);

#endif
