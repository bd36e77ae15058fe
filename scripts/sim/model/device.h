/* SPDX-License-Identifier: GPL-2.0 */
/* A simulated cache in writethrough, which takes whole requests. */
#ifndef SIM_DEVICE_H
#define SIM_DEVICE_H

#include "cache.h"
#include "reader.h"

struct traffic {
	unsigned long long reads, reads_waited;
	unsigned long long origin_requests, origin_bytes;	/* of reads */
	unsigned long long prefetch_blocks, prefetch_hits;
	unsigned long long history_bytes;
	double time_ns;
};

struct device;

/* Returns NULL if memory is short.  The device adds to @traffic. */
struct device *device_create(const struct cache_config *config, struct origin *origin,
			     struct traffic *traffic);
void device_destroy(struct device *device);

/* Advances the clock of @reader by the CPU's time, and notes what it has to wait for. */
void device_submit(struct device *device, struct reader *reader, const struct extent *request);

#endif
