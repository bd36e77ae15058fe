// SPDX-License-Identifier: GPL-2.0
#include "blocks.h"
#include "policy/sharding.h"
#include "prefetch/unread.h"

struct shard {
	struct rc_evictor evictor;
	struct rc_unread unread;
	u32 count;
};

struct blocks {
	struct cache *cache;
	struct block **buckets;
	struct block *pool;
	u64 used;
};

static bool set_shard_policy(void **place, const struct rc_policy_ops *ops, u32 capacity,
			     const struct rc_tuning *tuning)
{
	struct shard *shard = *place;
	struct rc_policy *policy;

	if (!shard) {
		shard = calloc(1, sizeof(*shard));
		if (!shard)
			return false;
		INIT_LIST_HEAD(&shard->unread.nodes);
		*place = shard;
	}
	policy = rc_policy_create(ops, capacity, tuning);
	if (!policy)
		return false;

	rc_evictor_switch(&shard->evictor, policy);
	if (shard->evictor.retiring)
		rc_policy_destroy(rc_evictor_migrate(&shard->evictor, UINT_MAX));
	return true;
}

static void destroy_shard(void *shard)
{
	rc_policy_destroy(((struct shard *)shard)->evictor.active);
	free(shard);
}

struct blocks *blocks_create(const struct cache_config *config)
{
	static const struct shard_type block_shards = { set_shard_policy, destroy_shard };
	struct blocks *blocks = calloc(1, sizeof(*blocks));

	if (!blocks)
		return NULL;

	blocks->cache = cache_create(config, &block_shards);
	blocks->buckets = calloc(config->blocks, sizeof(*blocks->buckets));
	blocks->pool = calloc(config->blocks, sizeof(*blocks->pool));
	if (blocks->cache && blocks->buckets && blocks->pool)
		return blocks;

	blocks_destroy(blocks);
	return NULL;
}

void blocks_destroy(struct blocks *blocks)
{
	if (!blocks)
		return;

	cache_destroy(blocks->cache);
	free(blocks->buckets);
	free(blocks->pool);
	free(blocks);
}

/* The pointer to the block @key, or the NULL at the end of its bucket. */
static struct block **link_to(struct blocks *blocks, u64 key)
{
	struct block **link = &blocks->buckets[rc_scale_hash(rc_hash_key(key),
							     blocks->cache->config.blocks)];

	while (*link && (*link)->node.key != key)
		link = &(*link)->next;
	return link;
}

struct block *blocks_find(struct blocks *blocks, u64 key)
{
	return *link_to(blocks, key);
}

static struct block *make_room(struct blocks *blocks, struct shard *shard)
{
	struct block *block;

	if (shard->count < shard->evictor.active->capacity) {
		shard->count++;
		return &blocks->pool[blocks->used++];
	}

	rc_evictor_age(&shard->evictor, blocks->cache->generation);
	block = container_of(rc_next_victim(&shard->unread, &shard->evictor, shard->count),
			     struct block, node);
	if (block->unread)
		list_del(&block->node.list);
	else
		rc_evictor_remove(&shard->evictor, &block->node, true);
	*link_to(blocks, block->node.key) = block->next;
	return block;
}

struct block *blocks_admit(struct blocks *blocks, u64 key, bool unread, bool streamed)
{
	struct shard *shard = cache_shard(blocks->cache, key);
	struct block *block;

	if (!unread)
		rc_evictor_miss(&shard->evictor, key);
	block = make_room(blocks, shard);
	*block = (struct block) { .node.key = key, .node.streamed = streamed, .unread = unread };
	rc_node_reset_use(&block->node, blocks->cache->generation, !unread);
	*link_to(blocks, key) = block;
	if (unread)
		rc_unread_add(&shard->unread, &block->node);
	else
		rc_evictor_insert(&shard->evictor, &block->node);
	shard->unread.admissions++;
	return block;
}

void blocks_hit(struct blocks *blocks, struct block *block)
{
	struct shard *shard = cache_shard(blocks->cache, block->node.key);
	struct rc_evictor *evictor = &shard->evictor;

	if (!block->unread) {
		rc_node_reference(&block->node, blocks->cache->generation);
		rc_evictor_hit(evictor, &block->node);
		return;
	}

	block->unread = false;
	list_del(&block->node.list);
	rc_node_reset_use(&block->node, blocks->cache->generation, true);
	rc_evictor_miss(evictor, block->node.key);
	rc_evictor_insert(evictor, &block->node);
}

void blocks_note_access(struct blocks *blocks, u64 key, bool is_read)
{
	cache_note_access(blocks->cache, key, is_read);
}
