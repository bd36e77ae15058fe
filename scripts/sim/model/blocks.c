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
	struct cache_config config;
	struct rc_shadows *shadows;	/* NULL unless the policy is auto */
	struct block **buckets;
	struct block *pool;
	u64 used;
	u64 since_tick;
	u32 generation;
	struct shard shards[];
};

/* As in the module, a shard that finds no memory for the switch stays as it is. */
static bool set_policy(struct blocks *blocks, const struct rc_policy_ops *ops)
{
	const struct cache_config *config = &blocks->config;

	for (u32 i = 0; i < config->shards; i++) {
		u32 capacity = rc_shard_capacity(config->blocks, config->shards, i);
		struct rc_policy *policy = rc_policy_create(ops, capacity, &config->tuning);
		struct rc_evictor *evictor = &blocks->shards[i].evictor;

		if (!policy)
			return false;
		rc_evictor_switch(evictor, policy);
		if (evictor->retiring)
			rc_policy_destroy(rc_evictor_migrate(evictor, UINT_MAX));
	}
	return true;
}

struct blocks *blocks_create(const struct cache_config *config)
{
	struct blocks *blocks = calloc(1, sizeof(*blocks) + config->shards * sizeof(struct shard));
	bool automatic = config->ops == &auto_ops;

	if (!blocks)
		return NULL;

	blocks->config = *config;
	for (u32 i = 0; i < config->shards; i++)
		INIT_LIST_HEAD(&blocks->shards[i].unread.nodes);
	blocks->buckets = calloc(config->blocks, sizeof(*blocks->buckets));
	blocks->pool = calloc(config->blocks, sizeof(*blocks->pool));
	if (automatic)
		blocks->shadows = cache_create_shadows(config);
	if (blocks->buckets && blocks->pool && (!automatic || blocks->shadows) &&
	    set_policy(blocks, cache_first_policy(config)))
		return blocks;

	blocks_destroy(blocks);
	return NULL;
}

void blocks_destroy(struct blocks *blocks)
{
	if (!blocks)
		return;

	for (u32 i = 0; i < blocks->config.shards; i++)
		rc_policy_destroy(blocks->shards[i].evictor.active);
	rc_shadows_destroy(blocks->shadows);
	free(blocks->buckets);
	free(blocks->pool);
	free(blocks);
}

/* The pointer to the block @key, or the NULL at the end of its bucket. */
static struct block **link_to(struct blocks *blocks, u64 key)
{
	struct block **link = &blocks->buckets[rc_scale_hash(rc_hash_key(key),
							     blocks->config.blocks)];

	while (*link && (*link)->node.key != key)
		link = &(*link)->next;
	return link;
}

static struct shard *shard_of(struct blocks *blocks, u64 key)
{
	return &blocks->shards[rc_place_of(key, blocks->config.shards).shard];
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

	rc_evictor_age(&shard->evictor, blocks->generation);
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
	struct shard *shard = shard_of(blocks, key);
	struct block *block;

	if (!unread)
		rc_evictor_miss(&shard->evictor, key);
	block = make_room(blocks, shard);
	*block = (struct block) { .node.key = key, .node.streamed = streamed, .unread = unread };
	rc_node_reset_use(&block->node, blocks->generation, !unread);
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
	struct rc_evictor *evictor = &shard_of(blocks, block->node.key)->evictor;

	if (!block->unread) {
		rc_node_reference(&block->node, blocks->generation);
		rc_evictor_hit(evictor, &block->node);
		return;
	}

	block->unread = false;
	list_del(&block->node.list);
	rc_node_reset_use(&block->node, blocks->generation, true);
	rc_evictor_miss(evictor, block->node.key);
	rc_evictor_insert(evictor, &block->node);
}

void blocks_note_access(struct blocks *blocks, u64 key, bool is_read)
{
	struct rc_shadows *shadows = blocks->shadows;

	if (shadows && rc_in_slice(key, shadows->slice) &&
	    rc_shadows_access(shadows, key, is_read)) {
		set_policy(blocks, rc_shadows_choice(shadows));
		rc_shadows_follow(shadows, rc_shadows_choice(shadows));
	}
	if (++blocks->since_tick == blocks->config.aging_interval) {
		blocks->since_tick = 0;
		blocks->generation++;
	}
}
