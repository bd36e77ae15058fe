// SPDX-License-Identifier: GPL-2.0
/* This follows kmod/io/origin/meter.c. */
#include <err.h>

#include "origin.h"
#include "trace/read/accesses.h"

struct transfer {
	struct origin_request request;
	u64 number;
	u32 ahead;
	bool is_write;
};

static struct transfer *transfer_of(struct origin_request *request)
{
	return container_of(request, struct transfer, request);
}

void origin_init(struct origin *origin, const struct origin_kind *kind, u32 block_bytes)
{
	*origin = (struct origin) { .block_bytes = block_bytes };
	origin_model_init(&origin->model, kind);
}

u64 origin_send(struct origin *origin, u64 now, u64 offset, u32 bytes, bool is_write)
{
	struct transfer *transfer = malloc(sizeof(*transfer));

	if (!transfer)
		errx(EXIT_FAILURE, "out of memory");
	*transfer = (struct transfer) {
		{ .offset = offset, .bytes = bytes }, ++origin->sent, origin->in_flight++, is_write
	};
	origin_model_submit(&origin->model, &transfer->request, now);
	return transfer->number;
}

static bool is_among(struct list_head *requests, u64 number)
{
	struct origin_request *request;

	list_for_each_entry(request, requests, list)
		if (transfer_of(request)->number >= number)
			return transfer_of(request)->number == number;
	return false;
}

bool origin_has(struct origin *origin, u64 number)
{
	return is_among(&origin->model.started, number) || is_among(&origin->model.waiting, number);
}

struct rc_prices origin_prices(struct origin *origin)
{
	return rc_meter_prices(&origin->meter, origin->in_flight,
			       min(origin->model.kind.max_request_bytes / origin->block_bytes ?: 1,
				   MAX_TRANSFER_BLOCKS));
}

u64 origin_next_end(struct origin *origin)
{
	struct origin_request *next = origin_model_next(&origin->model);

	return next ? next->ends_at : UINT64_MAX;
}

u64 origin_end_next(struct origin *origin)
{
	struct origin_request *request = origin_model_next(&origin->model);
	struct transfer *transfer = transfer_of(request);
	struct rc_sample sample = {
		.sectors = (request->bytes + SECTOR_BYTES - 1) / SECTOR_BYTES,
		.ahead = transfer->ahead,
		.latency_ns = request->ends_at - request->sent_at,
		.busy_ns = request->ends_at - max(request->sent_at, origin->last_end),
	};
	u64 number = transfer->number;

	if (!transfer->is_write)
		rc_meter_note(&origin->meter, &sample, origin->block_bytes / SECTOR_BYTES);
	origin->last_end = request->ends_at;
	origin->in_flight--;
	origin_model_end(&origin->model, request);
	free(transfer);
	return number;
}
