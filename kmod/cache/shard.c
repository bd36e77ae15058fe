// SPDX-License-Identifier: GPL-2.0
/* Long jobs on a shard's hash tables: that of its plain blocks, and that of its tier. */
#include "shard.h"

struct rehashing {
	struct rc_index *index;
	size_t key_offset;
	u32 nr_shards;
};

static void walk_table(struct rc_shard *shard, struct rc_hash_table *table, const u32 *count,
		       unsigned int batch, void (*visit)(struct hlist_node *link, void *context),
		       void *context)
{
	struct hlist_node *link, *next;
	u32 bucket;

	for (bucket = 0; bucket < table->size && *count; bucket++) {
		hlist_for_each_safe(link, next, &table->buckets[bucket])
			visit(link, context);
		if (bucket % batch == batch - 1)
			rc_shard_cond_resched(shard);
	}
}

void rc_shard_walk(struct rc_shard *shard, struct rc_index *index, const u32 *count,
		   unsigned int batch, void (*visit)(struct hlist_node *link, void *context),
		   void *context)
{
	walk_table(shard, rc_index_table(index), count, batch, visit, context);
}

static void rehash_one(struct hlist_node *link, void *context)
{
	const struct rehashing *job = context;
	u64 key = rc_link_key(link, job->key_offset);

	hlist_del_init_rcu(link);
	rc_index_add(job->index, link, rc_place_of(key, job->nr_shards).hash);
}

struct rc_hash_table *rc_shard_rehash(struct rc_shard *shard, struct rc_index *index,
				      struct rc_hash_table *next, size_t key_offset, u32 nr_shards,
				      unsigned int batch)
{
	struct rehashing job = { index, key_offset, nr_shards };
	struct rc_hash_table *old = rc_index_table(index);

	index->retiring = old;
	rcu_assign_pointer(index->table, next);
	if (old)
		walk_table(shard, old, &shard->count, batch, rehash_one, &job);
	index->retiring = NULL;
	return old;
}
