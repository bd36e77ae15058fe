// SPDX-License-Identifier: GPL-2.0
/*
 * Listing the cached blocks, a few at a time.  A position is a shard and one of its
 * buckets: those of the plain blocks, and then those of the compressed ones.
 */
#include "compressed/tier.h"
#include "range.h"

/* Being used again says more than being used lately, which a scan is too. */
static u32 heat_of(struct rc_cache *cache, struct rc_block *block)
{
	u32 generation = rc_aging_generation(&cache->aging);

	return rc_node_hits(&block->node, generation) << RC_REF_BITS |
	       rc_node_ref_bits(&block->node, generation);
}

static u32 nr_buckets(struct rc_shard *shard)
{
	return rc_index_table(&shard->index)->size +
	       (shard->nr_compressed ? rc_index_table(&shard->tier->index)->size : 0);
}

/* Returns how many of the bucket's blocks there are, of which @max at most are stored. */
static unsigned int list_bucket(struct rc_cache *cache, struct rc_shard *shard, u32 bucket,
				struct rc_listed_block *blocks, unsigned int max)
{
	struct rc_hash_table *table = rc_index_table(&shard->index);
	unsigned int count = 0;
	struct rc_entry *entry;
	struct rc_block *block;

	if (bucket < table->size) {
		hlist_for_each_entry(block, &table->buckets[bucket], link)
			if (block->valid == RC_WHOLE_BLOCK && count++ < max)
				blocks[count - 1] = (struct rc_listed_block) {
					block->node.key, heat_of(cache, block)
				};
		return count;
	}

	bucket -= table->size;
	hlist_for_each_entry(entry, &rc_index_table(&shard->tier->index)->buckets[bucket], link)
		if (count++ < max)
			blocks[count - 1] = (struct rc_listed_block) {
				entry->key, (entry->log + !!entry->hits) << RC_REF_BITS
			};
	return count;
}

unsigned int rc_cache_list(struct rc_cache *cache, u64 *position, struct rc_listed_block *blocks,
			   unsigned int max)
{
	u32 index = upper_32_bits(*position), bucket = lower_32_bits(*position);
	unsigned int count = 0, found = 0, batch;

	might_sleep();
	while (index < cache->nr_shards && !found) {
		struct rc_shard *shard = &cache->shards[index];
		u32 end;

		spin_lock_irq(&shard->lock);
		end = nr_buckets(shard);
		for (batch = 0; batch < RC_LOCK_BATCH && bucket < end; batch++, bucket++) {
			found = list_bucket(cache, shard, bucket, blocks + count, max - count);
			/* A bucket that does not fit comes first next time. */
			if (count && found > max - count)
				break;
			count += min(found, max);
			found = 0;
		}
		if (bucket >= end || !shard->count) {
			index++;
			bucket = 0;
		}
		spin_unlock_irq(&shard->lock);
		cond_resched();
	}
	*position = index < cache->nr_shards ? (u64)index << 32 | bucket : U64_MAX;
	return count;
}
