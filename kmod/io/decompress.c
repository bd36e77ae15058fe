// SPDX-License-Identifier: GPL-2.0
/*
 * The compressed data is copied out under the shard's lock, and decompressed without it.
 * A block that is to become plain again is filled from that, as it would be from the
 * origin, so whatever races with it is dealt with in the same way.
 */
#include "../cache/compressed/compression.h"
#include "copy.h"
#include "decompress.h"
#include "fill.h"

/* Returns the page that is now being filled in place of the compressed block, or NULL. */
static struct page *begin_promotion(struct rc_io *io, struct rc_cursor *cursor, unsigned long stamp)
{
	struct rc_fill fill;

	if (!rc_fill_begin(io, cursor, 0, RC_PROMOTION, rc_filler(IOPRIO_DEFAULT), &fill))
		return NULL;
	/* It may have expired since it was found. */
	rc_cursor_forget_compressed(cursor);
	rc_block_set_stamp(cursor->block, stamp);
	cursor->block->node.promoted = true;
	return fill.page;
}

/* Into the decoder.  Returns false if there is no such block. */
static bool load(struct rc_io *io, struct rc_decoding *decoding, u64 key, struct page **promoted)
{
	struct rc_cursor cursor;
	bool found;

	rc_lock_shard_of(&io->cache, key, &cursor);
	cursor.block = NULL;
	found = rc_cursor_load_compressed(&cursor, decoding);
	if (found && decoding->promote)
		*promoted = begin_promotion(io, &cursor, decoding->stamp);
	rc_cache_unlock(&cursor);
	return found;
}

static void forget_damaged(struct rc_io *io, u64 key)
{
	struct rc_cursor cursor;

	rc_cache_lock(&io->cache, key, &cursor);
	rc_cursor_forget_compressed(&cursor);
	rc_cache_unlock(&cursor);
	rc_count(&io->cache.counters, RC_DECOMPRESSION_ERRORS, 1);
	DMERR_LIMIT("%s: the block at sector %llu failed to decompress; reading the origin",
		    io->name, (u64)rc_first_sector(key));
}

static bool read_with(struct rc_io *io, struct rc_decoding *decoding, struct bio *bio,
		      struct bvec_iter *iter)
{
	struct rc_codec *decoder = decoding->decoder;
	u64 key = rc_key_of(iter->bi_sector);
	struct page *promoted = NULL;
	void *data;
	bool ok;

	if (!load(io, decoding, key, &promoted))
		return false;

	/* Never straight into the caller's page: the decompressor reads its own output. */
	data = promoted ? page_address(promoted) : decoder->plain;
	ok = rc_decode(decoder, data);
	if (ok) {
		rc_copy(bio, iter, data, rc_sectors_in_block(iter), READ);
		rc_count(&io->cache.counters, RC_COMPRESSED_HITS, 1);
	} else {
		forget_damaged(io, key);
	}
	if (promoted)
		rc_fill_end(io, promoted, ok ? RC_WHOLE_BLOCK : 0);
	return ok;
}

bool rc_read_compressed(struct rc_io *io, struct bio *bio, struct bvec_iter *iter)
{
	u64 key = rc_key_of(iter->bi_sector);
	struct rc_decoding decoding;
	bool served = false;

	if (!rc_cache_may_be_compressed(&io->cache, key))
		return false;

	rc_store_prepare(&io->cache.store);
	rcu_read_lock();
	if (!rc_cache_find_decoder(&io->cache, &decoding))
		goto out;

	if (!spin_trylock(&decoding.decoder->lock)) {
		/* A miss must not queue behind another CPU's decompression. */
		if (!rc_cache_is_compressed(&io->cache, key))
			goto out;
		spin_lock(&decoding.decoder->lock);
	}
	served = read_with(io, &decoding, bio, iter);
	spin_unlock(&decoding.decoder->lock);
out:
	rcu_read_unlock();
	return served;
}
