/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Requests to device-mapper. Each returns 0, or a negative errno after which
 * mapper_reason() says why. Only the ones that load a table print that reason.
 */
#ifndef CTL_MAPPER_H
#define CTL_MAPPER_H

#include <libdevmapper.h>

#include "dev/blockdev.h"

/* udev is to make no links for the device, and show it to nobody. */
#define UDEV_HIDDEN (DM_UDEV_DISABLE_SUBSYSTEM_RULES_FLAG | DM_UDEV_DISABLE_DISK_RULES_FLAG | \
		     DM_UDEV_DISABLE_OTHER_RULES_FLAG)

/* A live table. It may hold keys: never print it. Freeing wipes it. */
struct table {
	struct dm_task *task;
	struct dm_info info;
};

struct segment {
	void *next;
	uint_least64_t start, length;
	char *type, *arguments;
};

const char *mapper_reason(void);

/* The library would make it too, but fails if another process does so at the same time. */
void mapper_make_control_node(void);

int table_fetch(struct table *table, const struct blockdev *dev);
void table_free(struct table *table);

/* Begin with a zeroed @segment. */
bool table_next(const struct table *table, struct segment *segment);

bool table_equal(const struct table *a, const struct table *b);

/* The device has no table yet. */
int mapper_create(struct blockdev *dev, const char *name, const char *uuid);

/* These fill the inactive slot, and disturb no I/O. */
int mapper_load_copy(const struct blockdev *dev, const struct table *table);
int mapper_load_cache(const struct blockdev *dev, const struct blockdev *origin,
		      const struct cache_spec *spec);
int mapper_load_line(const struct blockdev *dev, __u64 sectors, const char *arguments,
		     bool read_only);
int mapper_clear(const struct blockdev *dev);

/* With a table loaded, the kernel suspends, swaps and resumes within this one call. */
int mapper_resume(const struct blockdev *dev, unsigned int udev_flags);

int mapper_remove(const struct blockdev *dev);
int mapper_remove_when_closed(const struct blockdev *dev);
int mapper_message(const struct blockdev *dev, const char *message);

/* On success the caller frees *@answer, which may be empty. */
int mapper_ask(const struct blockdev *dev, const char *message, char **answer);

/* Remove a device that a failed command had made, or say that it is still there. */
void mapper_discard(const struct blockdev *dev);

#endif
