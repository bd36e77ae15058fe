/* SPDX-License-Identifier: GPL-2.0 */
/* Block devices: finding them, and learning who uses them. */
#ifndef CTL_BLOCKDEV_H
#define CTL_BLOCKDEV_H

#include <sys/types.h>

#include "config/spec.h"

/* How the device-mapper UUID of a cache made by create begins. */
#define CACHE_UUID_PREFIX "RAMCACHE-"

/*
 * How the UUID of the device under an attached cache begins. blkid and LVM both pass
 * over a device only if its UUID has the form of one internal to LVM: "LVM-", 64
 * characters, and a suffix. No volume group's ID can begin like this one.
 */
#define HIDDEN_UUID_PREFIX "LVM-ramcache_"

/* Where 63-ramcache.rules links each hidden origin. */
#define ORIGIN_LINKS	"/dev/disk/by-ramcache"

struct blockdev {
	dev_t number;
	char node[64];		/* the kernel's name */
	char dm_name[128];	/* empty outside device-mapper */
	char shown[320];	/* its path, fit for printing */
};

struct blockdev_list {
	int count;
	struct blockdev *item;
};

/* fail(), with the device as the subject of the sentence. */
#define fail_on(dev, format, ...) fail("%s " format, (dev)->shown, ##__VA_ARGS__)

/* blockdev.c: these say nothing when they find nothing. */
bool blockdev_by_node(struct blockdev *dev, const char *node);
bool blockdev_by_path(struct blockdev *dev, const char *path);
bool blockdev_by_dm_name(struct blockdev *dev, const char *name);
bool blockdev_by_dm_id(struct blockdev *dev, const char *id);
void blockdev_set_dm_name(struct blockdev *dev, const char *name);
bool blockdev_is_mapped_partition(const struct blockdev *dev);
bool blockdev_first_lower(const struct blockdev *dev, struct blockdev *lower);
bool blockdev_has_write_cache(const struct blockdev *dev);
bool blockdev_has_dm_uuid(const struct blockdev *dev, const char *prefix);
bool cache_by_name(struct blockdev *cache, const char *name);
bool is_cache(const struct blockdev *dev);
bool cache_is_attached(const struct blockdev *cache);
int blockdev_open(const struct blockdev *dev, int flags);
void blockdev_list_add(struct blockdev_list *list, const struct blockdev *dev);
bool blockdev_list_has(const struct blockdev_list *list, const struct blockdev *dev);

/* blockdev.c: a mapped partition does not count as a holder. */
bool blockdev_first_holder(const struct blockdev *dev, struct blockdev *holder);

/* blockdev.c: the node that the kernel makes, which needs no udev. */
struct text blockdev_path(const struct blockdev *dev);

/* blockdev.c: its device-mapper UUID, which outlasts a renaming, or else its name. */
struct text blockdev_dm_id(const struct blockdev *dev);

/* blockdev.c: its "holders" or its "slaves". The caller frees the items. */
struct blockdev_list blockdev_neighbours(const struct blockdev *dev, const char *side);

/* resolve.c: what blkid finds on it for a @tag such as TYPE or UUID; printable, or empty. */
struct text blockdev_probe(const struct blockdev *dev, const char *tag);

/* resolve.c: every device that @spec could mean, in silence. The caller frees the items. */
struct blockdev_list resolve_all(const struct device_spec *spec);

/* resolve.c: as resolve_all(), without the devices that another of them is stacked on. */
struct blockdev_list resolve_topmost(const struct device_spec *spec);

/* resolve.c: a tag means the origin, never the cache that shows the same tag. */
int resolve_device(struct blockdev *dev, const struct device_spec *spec);

/* in_use.c: who uses the device or a partition of it, and the way out. */
bool find_use(const struct blockdev *dev, struct text *explanation);
bool is_mounted_on(const struct blockdev *dev, const char *place);
bool is_swap(const struct blockdev *dev);

/* in_use.c: whether @test holds for @dev, or for a partition or holder at any height above. */
bool is_at_or_below(const struct blockdev *dev, bool (*test)(const struct blockdev *dev));

/* blockdev.c: fails if a device above would swallow the flushes that writeback needs. */
int check_flushes_arrive(const struct blockdev *dev);

/* The block layer's totals since the device appeared; all 0 if it keeps none. */
struct request_times {
	__u64 reads, writes;
	unsigned int read_ms, write_ms;		/* the kernel lets these wrap */
};

struct request_times request_times_of(const struct blockdev *dev);
struct request_times origin_request_times(const struct blockdev *cache);
struct request_times request_times_since(struct request_times now, struct request_times then);

#endif
