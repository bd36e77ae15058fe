// SPDX-License-Identifier: GPL-2.0
/*
 * Finding a block to give up.
 *
 * A victim that is busy or dirty is set aside: it stays in the index but
 * leaves the policy, which so cannot offer it again.  rc_cursor_settle() hands it
 * back when it is idle and clean.  Its gate stays shut meanwhile, so that a
 * completion which disposes of it has no reader to wait for.
 *
 * An unread block (prefetch/unread.h) that is still being filled when its time
 * is up is set aside like any other.
 */
#include "evict.h"

/* So many frames may stay free: a sixteenth, or what it takes to grow smoothly. */
#define RC_SPARE_FRAMES	(SZ_16M >> PAGE_SHIFT)
#define RC_SPARE_SHARE	16

void rc_cache_free_block(struct rc_cache *cache, struct rc_block *block)
{
	unsigned long free = rc_store_free_frames(&cache->store);

	rc_store_put(&cache->store, block);
	if (rc_store_over_limit(&cache->store) ||
	    (free > RC_SPARE_FRAMES && free > READ_ONCE(cache->store.frames) / RC_SPARE_SHARE))
		queue_delayed_work(system_dfl_wq, &cache->trim, HZ);
}

void rc_cache_barrier(struct rc_cache *cache)
{
	struct rc_shard *shard;

	lockdep_assert_irqs_enabled();
	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard)) {
		spin_lock_irq(&shard->lock);
		spin_unlock_irq(&shard->lock);
	}
}

static __always_inline struct rc_node *next_victim(struct rc_shard *shard)
{
	return rc_next_victim(&shard->unread, &shard->evictor, shard->count);
}

/* Returns false if @block cannot go yet. */
static __always_inline bool leave_policy(struct rc_shard *shard, struct rc_block *block)
{
	bool evictable = !rc_block_busy(block) && !block->dirty;

	if (block->flags & RC_UNREAD)
		rc_block_clear_unread(block);
	else
		rc_evictor_remove(&shard->evictor, &block->node, evictable);
	return evictable;
}

struct rc_block *rc_shard_evict(struct rc_cache *cache, struct rc_shard *shard)
{
	unsigned int tries;

	rc_shard_begin_search(cache, shard);

	for (tries = 0; tries < RC_LOCK_BATCH; tries++) {
		struct rc_node *node = next_victim(shard);
		struct rc_block *block;

		if (!node)
			break;

		block = container_of(node, struct rc_block, node);
		if (leave_policy(shard, block)) {
			rc_gate_close(block);
			rc_shard_remove(cache, shard, block);
			return block;
		}
		rc_gate_shut(block);
	}
	return NULL;
}

struct rc_block *rc_shard_next_victim(struct rc_cache *cache, struct rc_shard *shard)
{
	struct rc_node *node;

	rc_shard_begin_search(cache, shard);
	node = next_victim(shard);
	return node ? container_of(node, struct rc_block, node) : NULL;
}

bool rc_shard_set_aside(struct rc_shard *shard, struct rc_block *victim)
{
	lockdep_assert_held(&shard->lock);
	rc_gate_shut(victim);
	return leave_policy(shard, victim);
}

bool rc_shard_victim_is_unreferenced(struct rc_cache *cache, struct rc_shard *shard)
{
	struct rc_block *victim = rc_shard_next_victim(cache, shard);

	return victim && !rc_node_ref_bits(&victim->node, rc_aging_generation(&cache->aging));
}
