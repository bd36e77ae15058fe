/* SPDX-License-Identifier: GPL-2.0 */
/* The blocks of a simulated device.  This does to them what kmod/cache/cursor.c does. */
#ifndef SIM_BLOCKS_H
#define SIM_BLOCKS_H

#include "cache.h"

struct block {
	struct block *next;	/* in its bucket */
	struct rc_node node;
	u64 valid;	/* a bit for each 64th */
	u64 transfer;	/* the number of the request that last filled it, or 0 */
	bool unread;
};

struct blocks;

/* Returns NULL if memory is short. */
struct blocks *blocks_create(const struct cache_config *config);
void blocks_destroy(struct blocks *blocks);

struct block *blocks_find(struct blocks *blocks, u64 key);

/* @key is absent.  Its block has nothing valid. */
struct block *blocks_admit(struct blocks *blocks, u64 key, bool unread, bool streamed);
void blocks_hit(struct blocks *blocks, struct block *block);

/* See cache_note_access(). */
void blocks_note_access(struct blocks *blocks, u64 key, bool is_read);

#endif
