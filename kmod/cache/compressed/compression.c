// SPDX-License-Identifier: GPL-2.0
/* Switching compression on and off, and trying it on a sample. */
#include "../range.h"
#include "tier.h"

#define RC_SAMPLE_BLOCKS 2048

static void destroy_compression(struct rc_compression *compression)
{
	u32 i;

	for (i = 0; i < compression->cache->nr_shards; i++)
		rc_index_exit(&compression->tiers[i].index);
	rc_codec_exit(&compression->encoder);
	rc_compressor_put(compression->compressor);
	kvfree(compression);
}

static int init_tier(struct rc_compression *compression, u32 index)
{
	struct rc_hash_table *table =
		rc_tier_table_create(compression->cache->shards[index].capacity);
	struct rc_tier *tier = &compression->tiers[index];

	tier->compression = compression;
	tier->shard = &compression->cache->shards[index];
	tier->target_count = U32_MAX;
	INIT_LIST_HEAD(&tier->logs[RC_PROBATION].frames);
	INIT_LIST_HEAD(&tier->logs[RC_MAIN].frames);
	if (!table)
		return -ENOMEM;
	tier->index.lock = &tier->shard->lock;
	RCU_INIT_POINTER(tier->index.table, table);
	tier->ghosts = rc_tier_table_ghosts(table);
	return 0;
}

static struct rc_compression *create_compression(struct rc_cache *cache,
						 enum rc_algorithm algorithm)
{
	struct rc_compressor *compressor = rc_compressor_get(algorithm);
	struct rc_compression *compression;
	int err;
	u32 i;

	if (IS_ERR(compressor))
		return ERR_CAST(compressor);

	compression = kvzalloc(struct_size(compression, tiers, cache->nr_shards), GFP_KERNEL);
	if (!compression) {
		rc_compressor_put(compressor);
		return ERR_PTR(-ENOMEM);
	}
	compression->cache = cache;
	compression->algorithm = algorithm;
	compression->compressor = compressor;
	INIT_WORK(&compression->work, rc_compression_work);

	err = rc_codec_init(&compression->encoder, compressor);
	for (i = 0; !err && i < cache->nr_shards; i++)
		err = init_tier(compression, i);
	if (!err)
		return compression;

	destroy_compression(compression);
	return ERR_PTR(err);
}

/* The compressed blocks are evicted. */
static void stop(struct rc_cache *cache, struct rc_compression *compression)
{
	struct rc_shard *shard;

	/* Whoever queues the work holds a shard's lock. */
	WRITE_ONCE(compression->stopping, true);
	rc_cache_barrier(cache);
	cancel_work_sync(&compression->work);

	/* A shard at a time, since a discard may be waiting for the mutex. */
	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard)) {
		mutex_lock(&cache->rehash_lock);
		spin_lock_irq(&shard->lock);
		while (rc_tier_free_frame(shard, RC_EVICT_ANY, RC_EVICTIONS))
			rc_shard_cond_resched(shard);
		shard->tier = NULL;
		spin_unlock_irq(&shard->lock);
		mutex_unlock(&cache->rehash_lock);
	}

	/* Reads may still be using its decoders. */
	RCU_INIT_POINTER(cache->compression, NULL);
	synchronize_rcu();
	destroy_compression(compression);
}

static void start(struct rc_cache *cache, struct rc_compression *compression)
{
	u32 i;

	rcu_assign_pointer(cache->compression, compression);
	mutex_lock(&cache->rehash_lock);
	for (i = 0; i < cache->nr_shards; i++) {
		spin_lock_irq(&cache->shards[i].lock);
		cache->shards[i].tier = &compression->tiers[i];
		spin_unlock_irq(&cache->shards[i].lock);
	}
	mutex_unlock(&cache->rehash_lock);
}

static int set_compression(struct rc_cache *cache, enum rc_algorithm algorithm)
{
	struct rc_compression *old, *next = NULL;

	old = rcu_dereference_protected(cache->compression, lockdep_is_held(&cache->layout_lock));
	if (algorithm == (old ? old->algorithm : RC_NO_COMPRESSION))
		return 0;
	if (algorithm != RC_NO_COMPRESSION)
		next = create_compression(cache, algorithm);
	if (IS_ERR(next))
		return PTR_ERR(next);

	if (old)
		stop(cache, old);
	if (next)
		start(cache, next);
	return 0;
}

int rc_cache_set_compression(struct rc_cache *cache, enum rc_algorithm algorithm)
{
	struct rc_compressor *compressor = NULL;
	int err;

	/* Loading its module may wait for I/O, so that comes before the lock. */
	if (algorithm != RC_NO_COMPRESSION)
		compressor = rc_compressor_get(algorithm);
	if (IS_ERR(compressor))
		return PTR_ERR(compressor);

	mutex_lock(&cache->layout_lock);
	err = set_compression(cache, algorithm);
	mutex_unlock(&cache->layout_lock);
	rc_compressor_put(compressor);
	return err;
}

u64 rc_compression_memory(struct rc_cache *cache)
{
	struct rc_shard *shard;
	u64 bytes = sizeof(struct rc_compression) + 2 * PAGE_SIZE;

	if (!rcu_access_pointer(cache->compression))
		return 0;
	for (shard = cache->shards; shard; shard = rc_next_shard(cache, shard))
		bytes += sizeof(struct rc_tier) + rc_tier_table_bytes(READ_ONCE(shard->capacity));
	return bytes;
}

static void sample_block(struct rc_cache *cache, u64 key, struct rc_codec *codec,
			 struct rc_compression_sample *sample)
{
	struct rc_cursor cursor;
	bool is_plain;
	u64 start;

	rc_cache_lock(cache, key, &cursor);
	is_plain = cursor.block && cursor.block->valid == RC_WHOLE_BLOCK;
	if (is_plain)
		copy_page(codec->plain, rc_frame_data(cursor.block));
	rc_cache_unlock(&cursor);
	if (!is_plain)
		return;

	rc_encode(codec);
	sample->plain_bytes += PAGE_SIZE;
	sample->stored_bytes += rc_entry_size(codec->length);

	spin_lock(&codec->lock);
	start = ktime_get_ns();
	rc_decode(codec, codec->plain);
	sample->decode_ns += ktime_get_ns() - start;
	spin_unlock(&codec->lock);
}

int rc_cache_sample_compression(struct rc_cache *cache, enum rc_algorithm algorithm,
				struct rc_compression_sample *sample)
{
	struct rc_compressor *compressor = rc_compressor_get(algorithm);
	struct rc_listed_block *blocks;
	struct rc_codec codec = {};
	unsigned int count = 0;
	u64 position = 0;
	int err;

	might_sleep();
	if (IS_ERR(compressor))
		return PTR_ERR(compressor);

	/* The list is in the order of the hash, so its beginning is spread over the device. */
	blocks = kvmalloc_array(RC_SAMPLE_BLOCKS, sizeof(*blocks), GFP_KERNEL);
	err = blocks ? rc_codec_init(&codec, compressor) : -ENOMEM;
	if (!err)
		count = rc_cache_list(cache, &position, blocks, RC_SAMPLE_BLOCKS);

	*sample = (struct rc_compression_sample) {};
	while (count--) {
		sample_block(cache, blocks[count].key, &codec, sample);
		cond_resched();
	}
	rc_codec_exit(&codec);
	kvfree(blocks);
	rc_compressor_put(compressor);
	return err;
}
