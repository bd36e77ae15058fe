// SPDX-License-Identifier: GPL-2.0
/*
 * Finding a block to give up.
 *
 * A victim that is busy or dirty is set aside: it stays in the index but
 * leaves the policy, which so cannot offer it again.  rc_slot_settle() hands it
 * back when it is idle and clean.  Its gate stays closed meanwhile, so that a
 * completion is free to dispose of it.
 */
#include "cache.h"

/*
 * Returns a block that has left the shard, for reuse or rc_block_free(), or
 * NULL if none turned up soon enough.  Shard lock held, process context.
 */
struct rc_block *rc_shard_evict(struct rc_cache *cache, struct rc_shard *shard)
{
	unsigned int tries;

	rc_evictor_age(&shard->evictor, rc_aging_generation(&cache->aging));

	for (tries = 0; tries < RC_LOCK_BATCH; tries++) {
		struct rc_node *node = rc_evictor_victim(&shard->evictor);
		struct rc_block *block;
		bool evictable;

		if (!node)
			break;

		block = container_of(node, struct rc_block, node);
		evictable = !rc_block_busy(block) && !block->dirty;
		/* A block that nobody asked for has no place in the history. */
		rc_evictor_remove(&shard->evictor, node, evictable && !(block->flags & RC_UNREAD));
		rc_gate_close(block);
		if (evictable) {
			rc_index_remove(block);
			WRITE_ONCE(shard->count, shard->count - 1);
			return block;
		}
	}
	return NULL;
}
