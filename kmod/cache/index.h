/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A hash table from block number to block.  A shard has one for its plain blocks, and
 * its tier one for the compressed ones.
 *
 * The shard's lock serialises changes.  A lockless search can be led astray by
 * a block that is reused, or moved to a new table, under its feet.  It then
 * reports a miss, and the search that follows under the lock is exact.
 */
#ifndef RC_CACHE_INDEX_H
#define RC_CACHE_INDEX_H

#include <linux/rculist.h>
#include <linux/slab.h>

#include "../policy/sharding.h"
#include "block.h"

struct rc_hash_table {
	u32 size;
	struct hlist_head buckets[];
};

struct rc_index {
	struct rc_hash_table __rcu *table;
	struct rc_hash_table *retiring;	/* still holds blocks during a resize */
	spinlock_t *lock;		/* the shard's, for lockdep */
};

static inline struct hlist_head *rc_hash_table_bucket(struct rc_hash_table *table, u32 hash)
{
	return &table->buckets[rc_scale_hash(hash, table->size)];
}

/* Where a plain block has its key.  Every member begins with its link. */
#define RC_BLOCK_KEY_OFFSET offsetof(struct rc_block, node.key)
static_assert(offsetof(struct rc_block, link) == 0);

static __always_inline u64 rc_link_key(struct hlist_node *link, size_t key_offset)
{
	return READ_ONCE(*(u64 *)((void *)link + key_offset));
}

/* Under RCU, or under the shard's lock. */
static __always_inline void *rc_bucket_search(struct hlist_head *bucket, u64 key, size_t key_offset)
{
	struct hlist_node *link;

	lockdep_assert(rcu_read_lock_any_held());
	for (link = rcu_dereference_raw(hlist_first_rcu(bucket)); link;
	     link = rcu_dereference_raw(hlist_next_rcu(link)))
		if (rc_link_key(link, key_offset) == key)
			return link;
	return NULL;
}

static __always_inline struct rc_block *rc_bucket_find(struct hlist_head *bucket, u64 key)
{
	return rc_bucket_search(bucket, key, RC_BLOCK_KEY_OFFSET);
}

/*
 * Start fetching the bucket's first block and the beginning of its data.  They
 * are nearly always the ones wanted, and would otherwise come one after the other.
 */
static __always_inline void rc_bucket_prefetch(struct hlist_head *bucket)
{
	struct hlist_node *first = READ_ONCE(bucket->first);

	__builtin_prefetch(first);
	__builtin_prefetch(rc_frame_likely_data(first));
}

/* Under RCU.  What is found there is only a candidate until rc_gate_enter() confirms it. */
static __always_inline struct hlist_head *rc_index_bucket_rcu(struct rc_index *index, u32 hash)
{
	return rc_hash_table_bucket(rcu_dereference(index->table), hash);
}

/* With @extra zeroed bytes after the buckets.  May block.  Free the table with kvfree(). */
static inline struct rc_hash_table *rc_hash_table_create(u32 size, size_t extra)
{
	struct rc_hash_table *table;

	table = kvzalloc(size_add(struct_size(table, buckets, size), extra),
			 GFP_KERNEL | __GFP_NOWARN);
	if (table)
		table->size = size;
	return table;
}

/* Nobody uses @index any more. */
static inline void rc_index_exit(struct rc_index *index)
{
	kvfree(rcu_access_pointer(index->table));
}

/* The rest need the shard's lock. */

static inline struct rc_hash_table *rc_index_table(struct rc_index *index)
{
	return rcu_dereference_protected(index->table, lockdep_is_held(index->lock));
}

static __always_inline void *rc_index_search(struct rc_index *index, u64 key, u32 hash,
					     size_t key_offset)
{
	void *found = rc_bucket_search(rc_hash_table_bucket(rc_index_table(index), hash), key,
				       key_offset);

	if (!found && unlikely(index->retiring))
		found = rc_bucket_search(rc_hash_table_bucket(index->retiring, hash), key,
					 key_offset);
	return found;
}

static inline struct rc_block *rc_index_find(struct rc_index *index, u64 key, u32 hash)
{
	return rc_index_search(index, key, hash, RC_BLOCK_KEY_OFFSET);
}

static inline void rc_index_add(struct rc_index *index, struct hlist_node *link, u32 hash)
{
	hlist_add_head_rcu(link, rc_hash_table_bucket(rc_index_table(index), hash));
}

#endif
