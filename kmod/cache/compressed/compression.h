/* SPDX-License-Identifier: GPL-2.0 */
/* Compression, as the layers above the cache see it. */
#ifndef RC_CACHE_COMPRESSED_COMPRESSION_H
#define RC_CACHE_COMPRESSED_COMPRESSION_H

#include "../../store/compressor.h"
#include "../cursor.h"

/* The bytes of the tables for compression.  Any context. */
u64 rc_compression_memory(struct rc_cache *cache);

/*
 * Change the compressor under load.  Blocks that the old one has compressed are evicted.
 * May block.  Returns 0, or an error of rc_compressor_get() with nothing changed.
 */
int rc_cache_set_compression(struct rc_cache *cache, enum rc_algorithm algorithm);

struct rc_compression_sample {
	u64 plain_bytes;
	u64 stored_bytes;		/* with their headers */
	u64 decode_ns;			/* for all of them */
};

/* Try @algorithm on some of the plain blocks.  May block.  Returns 0 or an error. */
int rc_cache_sample_compression(struct rc_cache *cache, enum rc_algorithm algorithm,
				struct rc_compression_sample *sample);

/* A hint, which takes no lock. */
static inline bool rc_cache_may_be_compressed(struct rc_cache *cache, u64 key)
{
	return READ_ONCE(cache->shards[rc_place_of(key, cache->nr_shards).shard].nr_compressed);
}

/* No shard is locked, so the answer may be out of date at once. */
bool rc_cache_is_compressed(struct rc_cache *cache, u64 key);

/* Is the block at @cursor compressed? */
bool rc_cursor_is_compressed(struct rc_cursor *cursor);

/* Remove the compressed block at @cursor, if there is one. */
void rc_cursor_forget_compressed(struct rc_cursor *cursor);

/* The use of one of the cache's decoders. */
struct rc_decoding {
	struct rc_compression *compression;
	struct rc_codec *decoder;
	unsigned long stamp;	/* of the block that was loaded */
	bool promote;		/* it should become plain again */
};

/* Under rcu_read_lock().  Returns false if compression is off.  The caller locks the decoder. */
bool rc_cache_find_decoder(struct rc_cache *cache, struct rc_decoding *decoding);

/* Copy the compressed block at @cursor to the decoder, as a hit.  False if there is none. */
bool rc_cursor_load_compressed(struct rc_cursor *cursor, struct rc_decoding *decoding);

#endif
