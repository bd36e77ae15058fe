/* SPDX-License-Identifier: GPL-2.0 */
/* Turns the requests of a trace into batches of block numbers. */
#ifndef SIM_ACCESSES_H
#define SIM_ACCESSES_H

#include "lib/span.h"

#define SECTOR_BYTES		512
#define MIN_BLOCK_BYTES		512
#define MAX_REQUEST_BYTES	BIT_ULL(30)
#define MAX_VOLUME_BYTES	BIT_ULL(63)
/*
 * The bits that a block number leaves free tell the volumes apart.  Past the
 * first 1024 it takes some more, which only the largest of volumes need.
 */
#define VOLUME_SHIFT		54
#define MANY_VOLUMES_SHIFT	48
#define FEW_VOLUMES		1024
#define MAX_VOLUMES		65536
/* Long enough for each cache to get its turn in the CPU's. */
#define BATCH_ACCESSES		65536

struct extent {
	u64 first, count;	/* in blocks */
	u32 head, tail;		/* the bytes that it leaves out of its first and last block */
	bool is_write;
};

struct sink {
	/* Returns 0, or -1 to end the reading. */
	int (*consume)(void *context, const u64 *blocks, size_t count, struct error *error);
	void *context;
	/* Optional.  Gets each request before consume() gets its blocks; -1 ends the reading. */
	int (*submit)(void *context, const struct extent *request, struct error *error);
};

struct accesses {
	struct sink sink;
	unsigned int block_shift;
	bool sink_failed, over_limit;
	u64 total, requests, writes;
	u64 highest_block;
	unsigned int nr_volumes;
	struct volume {
		u64 hash;	/* of its name */
		u32 number;	/* from 1; 0 in a free slot */
	} volumes[2 * MAX_VOLUMES];
	size_t count;
	u64 batch[BATCH_ACCESSES];
};

struct request {
	struct span volume;	/* a file, device or host; may be empty */
	u64 disk;		/* within that */
	u64 offset, length;	/* in bytes */
	bool is_write;
};

static inline u64 mix_hash(u64 hash, u64 value)
{
	return (hash ^ hash >> 29) * 0x9e3779b97f4a7c15ULL + value;
}

/* Ignores letter case. */
u64 hash_name(u64 hash, struct span name);

/* All return 0 or -1. */
int locate_request(struct accesses *accesses, const struct request *request,
		   struct extent *extent, struct error *error);
int add_extent(struct accesses *accesses, struct extent extent, struct error *error);
int add_request(struct accesses *accesses, const struct request *request, struct error *error);
int flush_accesses(struct accesses *accesses, struct error *error);

#endif
