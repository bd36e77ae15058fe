/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a policy knows of a cached block.
 *
 * Every hit leaves its mark in one word, node->use, without a lock:
 *
 *   31        12  11   10          3   2   1     0
 *  | generation | R |  older bits  | - | hit count |
 *
 * A tick of the aging timer only advances the cache's generation.  Whoever
 * reads the word next shifts R and the older bits right by the ticks it has
 * missed, so a tick costs the same however many blocks there are.  The count
 * lapses when the last of them has been shifted out.
 *
 * A hit may race with a policy that is clearing the count.  One of the two
 * stores is then lost, which misjudges a block but cannot damage it.
 */
#ifndef RC_POLICY_NODE_H
#define RC_POLICY_NODE_H

#include "kernel.h"

struct rc_node {
	u64 key;		/* the block number */
	u32 use;
	u8 owner;		/* tag of the policy that holds it, or 0 */
	bool dirty:1;
	bool streamed:1;	/* came in as part of a sequential stream */
	bool promoted:1;	/* was compressed, and came back on a hit */

	/* The rest means whatever the owning policy wants it to. */
	u8 queue;
	u8 level;
	union {
		struct list_head list;
		u32 past[4];
	};
	/* The second names are for a frame of compressed entries, which no policy holds. */
	union {
		u32 time;
		u32 first_entry;
	};
	union {
		u32 value;
		u32 entries_end;
	};
};

/* Hits may be looking at either.  The links are for the owner to put right. */
static inline void rc_node_copy(struct rc_node *to, const struct rc_node *from)
{
	WRITE_ONCE(to->key, from->key);
	WRITE_ONCE(to->use, READ_ONCE(from->use));
	WRITE_ONCE(to->time, from->time);
	to->owner = from->owner;
	to->dirty = from->dirty;
	to->streamed = from->streamed;
	to->promoted = from->promoted;
	to->queue = from->queue;
	to->level = from->level;
	to->value = from->value;
	memcpy(to->past, from->past, sizeof(to->past));
}

#define RC_USE_MAX_HITS		3U
#define RC_USE_REF_SHIFT	3
#define RC_USE_GENERATION_SHIFT	12

/* The reference bits: R, followed by its value at the last eight ticks. */
#define RC_REF_BITS		9
#define RC_REF_NOW	0x100U
#define RC_REF_MASK		0x1ffU

/* The use word of @node as it stands at @generation. */
static inline u32 rc_node_use(const struct rc_node *node, u32 generation)
{
	u32 use = READ_ONCE(node->use);
	u32 now = generation << RC_USE_GENERATION_SHIFT;
	u32 ticks, bits;

	if (likely(!((use ^ now) >> RC_USE_GENERATION_SHIFT)))
		return use;

	ticks = (now - (use >> RC_USE_GENERATION_SHIFT << RC_USE_GENERATION_SHIFT)) >>
		RC_USE_GENERATION_SHIFT;
	/* A hit has seen a tick that the caller has yet to see. */
	if (ticks == ~0U >> RC_USE_GENERATION_SHIFT)
		return use;
	if (ticks >= RC_REF_BITS)
		return now;

	bits = (use >> RC_USE_REF_SHIFT & RC_REF_MASK) >> ticks;
	return now | bits << RC_USE_REF_SHIFT | (bits ? use & RC_USE_MAX_HITS : 0);
}

/* Record a hit.  Needs no lock, and stores nothing unless a bit changes. */
static inline void rc_node_reference(struct rc_node *node, u32 generation)
{
	const u32 referenced = RC_REF_NOW << RC_USE_REF_SHIFT;
	const u32 aged = (RC_REF_NOW - 1) << RC_USE_REF_SHIFT;
	u32 use;

	if (likely((READ_ONCE(node->use) & ~aged) ==
		   (generation << RC_USE_GENERATION_SHIFT) + (referenced | RC_USE_MAX_HITS)))
		return;

	use = rc_node_use(node, generation) | referenced;
	WRITE_ONCE(node->use, use + ((use & RC_USE_MAX_HITS) != RC_USE_MAX_HITS));
}

/* A new block is referenced by the access that brought it in, but has no hits. */
static inline void rc_node_reset_use(struct rc_node *node, u32 generation, bool referenced)
{
	WRITE_ONCE(node->use, generation << RC_USE_GENERATION_SHIFT |
			      (referenced ? RC_REF_NOW << RC_USE_REF_SHIFT : 0));
}

static inline u32 rc_node_ref_bits(const struct rc_node *node, u32 generation)
{
	return rc_node_use(node, generation) >> RC_USE_REF_SHIFT & RC_REF_MASK;
}

static inline u32 rc_node_hits(const struct rc_node *node, u32 generation)
{
	return rc_node_use(node, generation) & RC_USE_MAX_HITS;
}

static inline void rc_node_set_hits(struct rc_node *node, u32 hits)
{
	WRITE_ONCE(node->use, (READ_ONCE(node->use) & ~RC_USE_MAX_HITS) | hits);
}

#endif
