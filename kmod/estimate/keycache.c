// SPDX-License-Identifier: GPL-2.0
/* This must tell its policy exactly what cache/cursor.c would, were there no streams. */
#include "../policy/sharding.h"
#include "keycache.h"

/* The hash chains are of node numbers, which start at 1 and take half the room of pointers. */
struct rc_keycache {
	struct rc_evictor evictor;
	struct rc_node *nodes;
	u32 *links;		/* the next after each node, then the first of each bucket */
	u32 capacity;
};

struct rc_keycache *rc_keycache_create(const struct rc_policy_ops *ops, u32 capacity,
				       const struct rc_tuning *tuning)
{
	struct rc_keycache *cache = kvzalloc(sizeof(*cache), GFP_KERNEL);

	if (!cache)
		return NULL;

	cache->capacity = capacity;
	cache->nodes = kvcalloc(capacity, sizeof(*cache->nodes), GFP_KERNEL);
	cache->links = kvcalloc(capacity, 2 * sizeof(*cache->links), GFP_KERNEL);
	if (cache->nodes && cache->links) {
		struct rc_policy *policy = rc_policy_create(ops, capacity, tuning);

		if (policy) {
			rc_evictor_switch(&cache->evictor, policy);
			return cache;
		}
	}
	rc_keycache_destroy(cache);
	return NULL;
}

bool rc_keycache_switch(struct rc_keycache *cache, const struct rc_policy_ops *ops)
{
	struct rc_policy *policy = rc_policy_create(ops, cache->capacity,
						    &cache->evictor.active->tuning);

	if (!policy)
		return false;

	rc_evictor_switch(&cache->evictor, policy);
	rc_policy_destroy(rc_evictor_migrate(&cache->evictor, UINT_MAX));
	return true;
}

void rc_keycache_destroy(struct rc_keycache *cache)
{
	if (!cache)
		return;

	rc_policy_destroy(cache->evictor.active);
	kvfree(cache->links);
	kvfree(cache->nodes);
	kvfree(cache);
}

size_t rc_keycache_memory(const struct rc_keycache *cache)
{
	return sizeof(*cache) + cache->evictor.active->ops->size(cache->capacity) +
	       cache->capacity * RC_KEYCACHE_ENTRY_SIZE;
}

u32 rc_keycache_tick_traffic(const struct rc_keycache *cache)
{
	return rc_policy_tick_traffic(cache->evictor.active->ops, cache->capacity);
}

static u32 *bucket_of(struct rc_keycache *cache, u64 key)
{
	return &cache->links[cache->capacity + rc_scale_hash(rc_hash_key(key), cache->capacity)];
}

/* Returns the index of a node that is in no chain. */
static size_t make_room(struct rc_keycache *cache)
{
	size_t index = cache->evictor.active->count;
	struct rc_node *node;
	u32 *link;

	if (index < cache->capacity)
		return index;

	node = rc_evictor_victim(&cache->evictor);
	rc_evictor_remove(&cache->evictor, node, true);
	index = node - cache->nodes;
	link = bucket_of(cache, node->key);
	while (*link != index + 1)
		link = &cache->links[*link - 1];
	*link = cache->links[index];
	return index;
}

bool rc_keycache_access(struct rc_keycache *cache, u64 key, u32 generation)
{
	u32 *bucket = bucket_of(cache, key);
	struct rc_node *node;
	size_t number, index;

	for (number = *bucket; number; number = cache->links[number - 1]) {
		node = &cache->nodes[number - 1];
		if (node->key == key) {
			rc_node_reference(node, generation);
			rc_evictor_hit(&cache->evictor, node);
			return true;
		}
	}

	rc_evictor_age(&cache->evictor, generation);
	rc_evictor_miss(&cache->evictor, key);
	index = make_room(cache);
	cache->links[index] = *bucket;
	*bucket = index + 1;
	node = &cache->nodes[index];
	node->key = key;
	rc_node_reset_use(node, generation, true);
	rc_evictor_insert(&cache->evictor, node);
	return false;
}
