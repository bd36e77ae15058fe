/* SPDX-License-Identifier: GPL-2.0 */
/* The block layer's own count of a device's requests, and of the time that they took. */
#ifndef CTL_REQUEST_TIMES_H
#define CTL_REQUEST_TIMES_H

#include "dev/blockdev.h"

/* Totals since the device appeared; all 0 if it keeps none. */
struct request_times {
	__u64 reads, writes;
	unsigned int read_ms, write_ms;		/* the kernel lets these wrap */
};

struct request_times request_times_of(const struct blockdev *dev);
struct request_times origin_request_times(const struct blockdev *cache);
struct request_times request_times_since(struct request_times now, struct request_times then);

#endif
