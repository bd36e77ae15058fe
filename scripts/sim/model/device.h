/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A simulated device, which takes whole requests: one reader, writethrough, and
 * an origin that answers any number of requests at once, each after 1 ms.
 */
#ifndef SIM_DEVICE_H
#define SIM_DEVICE_H

#include "cache.h"
#include "trace/read/accesses.h"

struct traffic {
	unsigned long long reads, reads_waited;
	unsigned long long origin_requests, origin_bytes;	/* of reads */
	unsigned long long prefetch_blocks, prefetch_hits;
	unsigned long long history_bytes;
};

struct device;

/* Returns NULL if memory is short.  The device adds to @traffic. */
struct device *device_create(const struct cache_config *config, u32 block_bytes,
			     struct traffic *traffic);
void device_destroy(struct device *device);

void device_submit(struct device *device, const struct extent *request);

#endif
