// SPDX-License-Identifier: GPL-2.0
/*
 * This follows kmod/io/read.c and miss.c.  The reader is far quicker than the origin, and
 * may catch up with a block that is on its way; that counts as a wait.
 */
#include "blocks.h"
#include "device.h"
#include "prefetch/prefetcher.h"

#define WHOLE_BLOCK	UINT64_MAX
#define PARTS		64

/* The CPU's time, in nanoseconds, for a request to the origin and for a block of it. */
#define SEND_NS		3000
#define FILL_NS		500

struct device {
	struct blocks *blocks;
	struct origin *origin;
	struct traffic *traffic;
	struct rc_prefetcher *prefetcher;	/* or NULL */
	u64 capacity;
	u32 part_bytes;
	u32 max_window;

	/* Of the read that is being served. */
	struct reader *reader;
	struct rc_prices prices;
	bool rounds;

	/* The request to the origin that is being gathered, in parts of blocks. */
	struct {
		u64 key;
		u32 start, end;
	} gathered;

	struct rc_stream_cpu cpu;
	struct rc_streams streams;
};

struct device *device_create(const struct cache_config *config, struct origin *origin,
			     struct traffic *traffic)
{
	struct device *device = calloc(1, sizeof(*device));
	u32 block_bytes = origin->block_bytes;
	u64 readahead = min(config->readahead_kb * 1024ULL / block_bytes, RC_LONGEST_WINDOW);
	bool prefetch = config->prefetch && readahead &&
			rc_prefetcher_fits(config->blocks, block_bytes);

	if (!device)
		return NULL;

	device->origin = origin;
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

static void send_gathered(struct device *device)
{
	u32 parts = device->gathered.end - device->gathered.start;

	if (!parts)
		return;
	device->reader->now += SEND_NS + FILL_NS * (parts / PARTS);
	origin_send(device->origin, device->reader->now,
		    (device->gathered.key * PARTS + device->gathered.start) * device->part_bytes,
		    parts * device->part_bytes, false);
	device->traffic->origin_requests++;
	device->traffic->origin_bytes += parts * device->part_bytes;
	device->gathered.end = device->gathered.start;
}

/* Can the gathered request go on to part @start of block @key? */
static bool can_join(const struct device *device, u64 key, u32 start)
{
	u64 at = (key - device->gathered.key) * PARTS;

	return device->gathered.end != device->gathered.start &&
	       key - device->gathered.key < MAX_TRANSFER_BLOCKS &&
	       at + start - device->gathered.end <= rc_longest_bridge(&device->prices) * PARTS;
}

/* Read the holes of @block that have any of the @wanted parts, or only those parts of them. */
static void fill(struct device *device, struct block *block, u64 wanted)
{
	u64 key = block->node.key, holes = ~block->valid;

	if (!device->rounds)
		holes &= wanted;
	for (u64 hole; holes; holes &= ~hole) {
		u32 start = __builtin_ctzll(holes), end;

		hole = holes & ~(holes + (holes & -holes));
		if (!(hole & wanted))
			continue;

		end = start + __builtin_popcountll(hole);
		if (!can_join(device, key, start)) {
			send_gathered(device);
			device->gathered.key = key;
			device->gathered.start = start;
		}
		device->gathered.end = (key - device->gathered.key) * PARTS + end;
		block->valid |= hole;
		block->transfer = device->origin->sent + 1;
	}
}

/* Returns the number of blocks that were absent. */
static u32 gather_absent(struct device *device, u64 first, u32 count, bool streamed)
{
	u32 loaded = 0;

	for (u64 key = first; key - first < count; key++) {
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

static void read_blocks(struct device *device, const struct extent *request, bool streamed)
{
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
		if (block->transfer > device->origin->sent ||
		    origin_has(device->origin, block->transfer))
			reader_await(device->reader, block->transfer);
	}
}

static void look_ahead(struct device *device, const struct rc_prefetch_request *plan)
{
	gather_absent(device, plan->stream->ahead_first, plan->stream->ahead_count, true);
	send_gathered(device);
	for (u32 i = 0; i < plan->nr_extents; i++) {
		u32 loaded = gather_absent(device, plan->extents[i].first, plan->extents[i].count,
					   false);

		send_gathered(device);
		rc_prefetcher_note_fetched(device->prefetcher, loaded);
		device->traffic->prefetch_blocks += loaded;
	}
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
		.reader = device->reader->id,
		.presence = presence,
		.cache = device->blocks,
	};
	enum rc_presence stop = RC_PRESENT;

	for (u64 key = stream.first; key < stream.end && stop == RC_PRESENT; key++)
		stop = presence(device->blocks, key);
	stream.missed = stop == RC_ABSENT;
	if (stop != RC_PRESENT)
		stream.prices = origin_prices(device->origin);
	device->prices = stream.prices;
	device->rounds = rc_rounding_pays(&stream.prices, request->count);
	if (stop != RC_PRESENT && stream.max_window)
		rc_streams_note(&device->streams, &stream);
	if (stop != RC_PRESENT && device->prefetcher)
		plan_prefetch(device, &plan);

	device->traffic->prefetch_blocks += gather_absent(device, stream.first - plan.before,
							  plan.before, false);
	read_blocks(device, request, stream.in_stream);
	device->traffic->prefetch_blocks += gather_absent(device, stream.end, plan.after, false);
	send_gathered(device);
	look_ahead(device, &plan);

	device->traffic->reads++;
	device->traffic->reads_waited += !!device->reader->nr_awaited;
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
	reader_send(device->reader, device->origin, request);
}

void device_submit(struct device *device, struct reader *reader, const struct extent *request)
{
	for (u64 i = 0; i < request->count; i++)
		blocks_note_access(device->blocks, request->first + i, !request->is_write);
	device->reader = reader;
	if (request->is_write)
		submit_write(device, request);
	else
		submit_read(device, request);
}
