// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>

#include "accesses.h"

u64 hash_name(u64 hash, struct span name)
{
	for (const char *at = name.start; at != name.end; at++)
		hash = mix_hash(hash, tolower((u8)*at));
	return hash;
}

/* Numbers the volumes from 0, as they appear. */
static u32 find_volume(struct accesses *accesses, const struct request *request)
{
	u64 hash = hash_name(request->disk, request->volume);
	size_t slots = ARRAY_SIZE(accesses->volumes), i = (mix_hash(hash, 0) >> 32) % slots;

	while (accesses->volumes[i].number && accesses->volumes[i].hash != hash)
		i = (i + 1) % slots;
	if (!accesses->volumes[i].number)
		accesses->volumes[i] = (struct volume) { hash, ++accesses->nr_volumes };
	return accesses->volumes[i].number - 1;
}

static int check_limits(const struct accesses *accesses, const struct request *request,
			struct error *error)
{
	if (request->length > MAX_REQUEST_BYTES)
		return fail(error, "the request is longer than 1 GiB");
	if (request->offset > MAX_VOLUME_BYTES - request->length)
		return fail(error, "the offset is too large: the request ends beyond 8 EiB");
	if (accesses->nr_volumes > MAX_VOLUMES)
		return fail(error, "the trace names more than %d files or disks", MAX_VOLUMES);
	if (accesses->nr_volumes > FEW_VOLUMES && accesses->highest_block >> MANY_VOLUMES_SHIFT)
		return fail(error, "the trace names more than %d files or disks, %s", FEW_VOLUMES,
			    "and one has more than 2^48 blocks");
	return 0;
}

int locate_request(struct accesses *accesses, const struct request *request,
		   struct extent *extent, struct error *error)
{
	u64 first = request->offset >> accesses->block_shift;
	u64 last = (request->offset + request->length - 1) >> accesses->block_shift;
	u64 volume = find_volume(accesses, request);

	if (request->length)
		accesses->highest_block = max(accesses->highest_block, last);
	if (check_limits(accesses, request, error)) {
		accesses->over_limit = true;
		return -1;
	}

	extent->first = volume % FEW_VOLUMES << VOLUME_SHIFT |
			volume / FEW_VOLUMES << MANY_VOLUMES_SHIFT | first;
	extent->count = request->length ? last - first + 1 : 0;
	extent->head = request->offset - (first << accesses->block_shift);
	extent->tail = ((last + 1) << accesses->block_shift) - request->offset - request->length;
	extent->is_write = request->is_write;
	return 0;
}

int flush_accesses(struct accesses *accesses, struct error *error)
{
	size_t count = accesses->count;

	accesses->count = 0;
	accesses->total += count;
	if (count && accesses->sink.consume(accesses->sink.context, accesses->batch, count, error))
		accesses->sink_failed = true;
	return accesses->sink_failed ? -1 : 0;
}

int add_extent(struct accesses *accesses, struct extent extent, struct error *error)
{
	struct sink *sink = &accesses->sink;

	accesses->requests += extent.count > 0;
	accesses->writes += extent.count && extent.is_write;
	if (extent.count && sink->submit && sink->submit(sink->context, &extent, error)) {
		accesses->sink_failed = true;
		return -1;
	}
	for (u64 i = 0; i < extent.count; i++) {
		accesses->batch[accesses->count++] = extent.first + i;
		if (accesses->count == BATCH_ACCESSES && flush_accesses(accesses, error))
			return -1;
	}
	return 0;
}

int add_request(struct accesses *accesses, const struct request *request, struct error *error)
{
	struct extent extent = {};

	if (locate_request(accesses, request, &extent, error))
		return -1;
	return add_extent(accesses, extent, error);
}
