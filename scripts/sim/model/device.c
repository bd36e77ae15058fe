// SPDX-License-Identifier: GPL-2.0
/*
 * This follows kmod/io/read.c.  The reader is far quicker than the origin, and
 * may catch up with a block that is on its way; that counts as a wait.
 */
#include "blocks.h"
#include "device.h"
#include "prefetch/prefetcher.h"

#define WHOLE_BLOCK	UINT64_MAX
#define PARTS		64
/* The pages that one bio takes. */
#define LONGEST_RUN	256

/* In microseconds.  They only decide whether a block is there when it is read. */
#define REQUEST_TIME	10
#define SEND_TIME	5
#define WAKE_TIME	5
/* Kernels differ by this much, and a fixed time would judge all close calls alike. */
#define WAKE_SPREAD	8
#define ORIGIN_TIME	1000

struct device {
	struct blocks *blocks;
	struct traffic *traffic;
	struct rc_prefetcher *prefetcher;	/* or NULL */
	u64 capacity;
	u32 part_bytes;
	u32 max_window;
	u64 now;

	/* The request to the origin that is being gathered: where it would go on. */
	u64 run_key;
	u32 run_blocks;

	struct rc_stream_cpu cpu;
	struct rc_streams streams;
};

struct device *device_create(const struct cache_config *config, u32 block_bytes,
			     struct traffic *traffic)
{
	struct device *device = calloc(1, sizeof(*device));
	u64 readahead = min(config->readahead_kb * 1024ULL / block_bytes, RC_LONGEST_WINDOW);
	bool prefetch = config->prefetch && readahead &&
			rc_prefetcher_fits(config->blocks, block_bytes);

	if (!device)
		return NULL;

	device->traffic = traffic;
	device->capacity = config->blocks;
	device->part_bytes = block_bytes / PARTS;
	device->max_window = rc_max_window(readahead, config->blocks);
	device->blocks = blocks_create(config);
	if (prefetch)
		device->prefetcher = rc_prefetcher_create(config->blocks, block_bytes);
	if (device->blocks && (!prefetch || device->prefetcher))
		return device;

	device_destroy(device);
	return NULL;
}

void device_destroy(struct device *device)
{
	if (!device)
		return;

	while (device->prefetcher && device->prefetcher->history.nr_chunks)
		free(rc_history_shrink(&device->prefetcher->history));
	kvfree(device->prefetcher);
	blocks_destroy(device->blocks);
	free(device);
}

/* The parts of its @index'th block that @request touches. */
static u64 parts_of(const struct device *device, const struct extent *request, u64 index)
{
	u64 parts = WHOLE_BLOCK;

	if (!index)
		parts &= WHOLE_BLOCK << request->head / device->part_bytes;
	if (index == request->count - 1)
		parts &= WHOLE_BLOCK >> request->tail / device->part_bytes;
	return parts;
}

/* Read each hole of @block that has any of the @wanted parts. */
static void fill(struct device *device, struct block *block, u64 wanted)
{
	for (u64 holes = ~block->valid, hole; holes; holes &= ~hole) {
		hole = holes & ~(holes + (holes & -holes));
		if (!(hole & wanted))
			continue;

		if (!(hole & 1) || block->node.key != device->run_key ||
		    device->run_blocks == LONGEST_RUN)
			device->run_blocks = 0;
		if (!device->run_blocks++) {
			device->traffic->origin_requests++;
			device->now += SEND_TIME;
		}
		device->traffic->origin_bytes += __builtin_popcountll(hole) * device->part_bytes;
		device->run_key = block->node.key + (hole >> (PARTS - 1));
		block->valid |= hole;
	}
	block->arrival = device->now + ORIGIN_TIME;
}

/* Returns the number of blocks that were absent. */
static u32 load_absent(struct device *device, struct rc_extent extent, bool streamed)
{
	u32 loaded = 0;

	device->run_blocks = 0;
	for (u64 key = extent.first; key - extent.first < extent.count; key++) {
		if (blocks_find(device->blocks, key))
			continue;
		fill(device, blocks_admit(device->blocks, key, true, streamed), WHOLE_BLOCK);
		loaded++;
	}
	return loaded;
}

static enum rc_presence presence(void *blocks, u64 key)
{
	struct block *block = blocks_find(blocks, key);

	if (!block)
		return RC_ABSENT;
	if (block->unread)
		return block->node.streamed ? RC_UNREAD_AHEAD : RC_UNREAD_PREFETCH;
	return block->valid == WHOLE_BLOCK ? RC_PRESENT : RC_PARTIAL;
}

static void plan_prefetch(struct device *device, struct rc_prefetch_request *plan)
{
	struct rc_prefetcher *prefetcher = device->prefetcher;
	void *chunk = rc_prefetcher_should_grow(prefetcher) ? calloc(1, RC_HISTORY_CHUNK_BYTES) :
							      NULL;

	if (chunk)
		rc_history_grow(&prefetcher->history, chunk);
	else if (rc_prefetcher_should_shrink(prefetcher))
		free(rc_history_shrink(&prefetcher->history));
	device->traffic->history_bytes = rc_prefetcher_memory(prefetcher);
	rc_prefetcher_plan(prefetcher, plan);
}

/* Returns the time at which the last of them arrives. */
static u64 read_blocks(struct device *device, const struct extent *request, bool streamed)
{
	u64 arrival = 0;

	device->run_blocks = 0;
	for (u64 i = 0; i < request->count; i++) {
		struct block *block = blocks_find(device->blocks, request->first + i);

		if (block) {
			device->traffic->prefetch_hits += block->unread && !block->node.streamed;
			blocks_hit(device->blocks, block);
		} else {
			block = blocks_admit(device->blocks, request->first + i, false, streamed);
		}
		if (parts_of(device, request, i) & ~block->valid)
			fill(device, block, parts_of(device, request, i));
		arrival = max(arrival, block->arrival);
	}
	return arrival;
}

static void submit_read(struct device *device, const struct extent *request)
{
	struct rc_stream_request stream = {
		.first = request->first,
		.end = request->first + request->count,
		.starts_inside = request->head,
		.max_window = device->max_window,
		.capacity = device->capacity,
		.cpu = &device->cpu,
	};
	struct rc_prefetch_request plan = {
		.stream = &stream,
		.sectors = (request->count * PARTS * device->part_bytes - request->head -
			    request->tail) / SECTOR_BYTES,
		.presence = presence,
		.cache = device->blocks,
	};
	enum rc_presence stop = RC_PRESENT;
	u64 arrival;
	bool waits;

	for (u64 key = stream.first; key < stream.end && stop == RC_PRESENT; key++)
		stop = presence(device->blocks, key);
	stream.missed = stop == RC_ABSENT;
	if (stop != RC_PRESENT && stream.max_window)
		rc_streams_note(&device->streams, &stream);
	if (stop != RC_PRESENT && device->prefetcher)
		plan_prefetch(device, &plan);

	arrival = read_blocks(device, request, stream.in_stream);
	waits = arrival > device->now;
	load_absent(device, (struct rc_extent) { stream.ahead_first, stream.ahead_count }, true);
	for (u32 i = 0; i < plan.nr_extents; i++) {
		u32 loaded = load_absent(device, plan.extents[i], false);

		rc_prefetcher_charge(device->prefetcher, loaded);
		device->traffic->prefetch_blocks += loaded;
	}
	device->traffic->reads++;
	device->traffic->reads_waited += waits;
	if (waits)
		device->now = max(device->now, arrival) + WAKE_TIME +
			      device->traffic->reads_waited % WAKE_SPREAD;
}

static void submit_write(struct device *device, const struct extent *request)
{
	for (u64 i = 0; i < request->count; i++) {
		struct block *block = blocks_find(device->blocks, request->first + i);

		if (block)
			blocks_hit(device->blocks, block);
		else
			block = blocks_admit(device->blocks, request->first + i, false, false);
		block->valid |= parts_of(device, request, i);
	}
	device->now += ORIGIN_TIME;
}

void device_submit(struct device *device, const struct extent *request)
{
	for (u64 i = 0; i < request->count; i++)
		blocks_note_access(device->blocks, request->first + i, !request->is_write);
	device->now += REQUEST_TIME;
	if (request->is_write)
		submit_write(device, request);
	else
		submit_read(device, request);
}
