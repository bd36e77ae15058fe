// SPDX-License-Identifier: GPL-2.0
#include "dev/request_times.h"
#include "dev/sysfs.h"

struct request_times request_times_of(const struct blockdev *dev)
{
	struct request_times times;

	/* Requests, merges, sectors and milliseconds: of reads, and then of writes. */
	if (sscanf(sysfs_read(dev->node, "stat").text, "%llu %*s %*s %u %llu %*s %*s %u",
		   &times.reads, &times.read_ms, &times.writes, &times.write_ms) != 4)
		return (struct request_times) {};
	return times;
}

struct request_times origin_request_times(const struct blockdev *cache)
{
	struct blockdev origin;

	if (!blockdev_first_lower(cache, &origin))
		return (struct request_times) {};
	return request_times_of(&origin);
}

struct request_times request_times_since(struct request_times now, struct request_times then)
{
	/* It is a new device of the same name. */
	if (now.reads < then.reads || now.writes < then.writes)
		return now;
	return (struct request_times) {
		.reads = now.reads - then.reads,
		.writes = now.writes - then.writes,
		.read_ms = now.read_ms - then.read_ms,
		.write_ms = now.write_ms - then.write_ms,
	};
}
