/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How long the kinds of origin take over their requests.  The simulator and the benchmark's
 * block driver both run this, each by a clock of its own, in nanoseconds.
 *
 * A link starts its requests as its allowance of them permits, carries their bytes one
 * request at a time, and adds its latency.  A disk serves one request at a time: the nearest
 * of those in its queue, unless one has waited too long.
 */
#ifndef COMMON_ORIGIN_MODEL_H
#define COMMON_ORIGIN_MODEL_H

#ifdef __KERNEL__
#include <linux/kernel.h>
#include <linux/list.h>
#include <linux/math64.h>
#else
#include "list_shim.h"
#endif

struct origin_kind {
	const char *name;
	u32 latency_ns;
	u32 bytes_per_us;	/* MB/s; 0 is no limit */
	u32 request_ns;		/* the inverse of a limit on requests, or 0 */
	u32 max_request_bytes;
	u32 depth;
	bool seeks;
};

/* NULL past the last. */
static inline const struct origin_kind *origin_kind(unsigned int index)
{
	static const struct origin_kind kinds[] = {
		{ "ideal", 1000000, 0, 0, 1 << 20, 128 },
		{ "disk", 50000, 180, 0, 1 << 20, 32, true },
		{ "cloud", 700000, 125, 1000000000 / 3000, 256 << 10, 128 },
		{ "lan", 400000, 110, 0, 1 << 20, 128 },
		{ "ssd", 80000, 3000, 0, 1 << 20, 128 },
	};

	return index < ARRAY_SIZE(kinds) ? &kinds[index] : NULL;
}

#define ORIGIN_BURST_NS		100000000ULL
#define ORIGIN_ROTATION_NS	5170000ULL
#define ORIGIN_FULL_SEEK_NS	14000000ULL
#define ORIGIN_DISK_BITS	40
#define ORIGIN_OVERDUE_NS	500000000ULL

struct origin_request {
	struct list_head list;
	u64 offset;
	u32 bytes;
	u64 sent_at, ends_at;
};

struct origin_model {
	struct origin_kind kind;
	struct list_head started;	/* in the order in which they end */
	struct list_head waiting;	/* for a disk's head, oldest first */
	u64 next_allowance;		/* when the limit on requests lets the next one start */
	u64 link_free;
	u64 head;
};

static inline void origin_model_init(struct origin_model *model, const struct origin_kind *kind)
{
	*model = (struct origin_model) { .kind = *kind };
	INIT_LIST_HEAD(&model->started);
	INIT_LIST_HEAD(&model->waiting);
}

static inline u64 origin_transfer_ns(const struct origin_model *model, u64 bytes)
{
	return model->kind.bytes_per_us ? div_u64(bytes * 1000, model->kind.bytes_per_us) : 0;
}

static inline u64 origin_square_root(u64 value)
{
	u64 root = 0, bit;

	for (bit = BIT_ULL(31); bit; bit >>= 1)
		if ((root | bit) * (root | bit) <= value)
			root |= bit;
	return root;
}

static inline u64 origin_distance(const struct origin_model *model, u64 offset)
{
	return min(offset > model->head ? offset - model->head : model->head - offset,
		   BIT_ULL(ORIGIN_DISK_BITS));
}

/* A gap ahead may pass under the head sooner than a seek would end. */
static inline u64 origin_positioning_ns(const struct origin_model *model, u64 offset)
{
	u64 distance = origin_distance(model, offset);
	u64 seek = ORIGIN_ROTATION_NS +
		   (ORIGIN_FULL_SEEK_NS * origin_square_root(distance) >> ORIGIN_DISK_BITS / 2);

	return offset >= model->head ? min(seek, origin_transfer_ns(model, distance)) : seek;
}

static inline void origin_start_nearest(struct origin_model *model, u64 now)
{
	struct origin_request *request, *next;
	u32 seen = 0;

	next = list_first_entry_or_null(&model->waiting, struct origin_request, list);
	if (!next || !list_empty(&model->started))
		return;
	if (now < next->sent_at + ORIGIN_OVERDUE_NS) {
		list_for_each_entry(request, &model->waiting, list) {
			if (seen++ == model->kind.depth)
				break;
			if (origin_distance(model, request->offset) <
			    origin_distance(model, next->offset))
				next = request;
		}
	}
	next->ends_at = now + model->kind.latency_ns + origin_positioning_ns(model, next->offset) +
			origin_transfer_ns(model, next->bytes);
	model->head = next->offset + next->bytes;
	list_move_tail(&next->list, &model->started);
}

/* The caller has set the offset and the bytes.  A request that is too long counts as several. */
static inline void origin_model_submit(struct origin_model *model, struct origin_request *request,
				       u64 now)
{
	const struct origin_kind *kind = &model->kind;
	u64 pieces = request->bytes ? (request->bytes - 1) / kind->max_request_bytes + 1 : 1;

	request->sent_at = now;
	if (kind->seeks) {
		list_add_tail(&request->list, &model->waiting);
		origin_start_nearest(model, now);
		return;
	}
	model->next_allowance = max(model->next_allowance, now - min_t(u64, now, ORIGIN_BURST_NS)) +
				pieces * kind->request_ns;
	model->link_free = max(model->link_free, max(now, model->next_allowance));
	model->link_free += origin_transfer_ns(model, request->bytes);
	request->ends_at = model->link_free + kind->latency_ns;
	list_add_tail(&request->list, &model->started);
}

/* The request that ends first, or NULL. */
static inline struct origin_request *origin_model_next(struct origin_model *model)
{
	return list_first_entry_or_null(&model->started, struct origin_request, list);
}

/* Take that request away, once its time has come. */
static inline void origin_model_end(struct origin_model *model, struct origin_request *request)
{
	list_del(&request->list);
	origin_start_nearest(model, request->ends_at);
}

#endif
