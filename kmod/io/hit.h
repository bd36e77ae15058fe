/* SPDX-License-Identifier: GPL-2.0 */
/* The hit path: serving a read from its front, with no lock, while its blocks are there. */
#ifndef RC_IO_HIT_H
#define RC_IO_HIT_H

#include "../cache/lookup.h"
#include "copy.h"

enum rc_hit_stop {
	RC_STOP_SHAPE,		/* the bio has ended, or is no longer whole pages */
	RC_STOP_ABSENT,		/* the next block was not found */
	RC_STOP_CLOSED,		/* it takes the lock to tell what the next block has */
};

/* In a large cache each step of a look-up misses the CPU's caches, so this many go side by side. */
#define RC_HIT_BATCH 32

/* Where the next page of a bio is. */
struct rc_page_walk {
	const struct bio_vec *vec;
	unsigned int done;
};

/* Copy block @key to that page.  Returns false, with @stop set, if it cannot. */
static __always_inline bool rc_hit_page(struct rc_cache *cache, struct rc_lookup lookup, u64 key,
					struct rc_page_walk *walk, enum rc_hit_stop *stop)
{
	const struct bio_vec *vec = walk->vec;
	struct rc_block *block;

	/* No segment is empty, so one that passes has a page left. */
	if (unlikely(offset_in_page((vec->bv_offset + walk->done) | (vec->bv_len - walk->done))))
		return false;

	block = rc_bucket_find(lookup.bucket, key);
	if (unlikely(!block || !rc_cache_begin_hit(cache, block, key))) {
		*stop = block ? RC_STOP_CLOSED : RC_STOP_ABSENT;
		return false;
	}
	rc_copy_piece(vec->bv_page + ((vec->bv_offset + walk->done) >> PAGE_SHIFT), 0,
		      rc_frame_data(block), PAGE_SIZE, READ);
	rc_cache_end_hit(cache, lookup.shard, block, key);
	return true;
}

/* Returns the first key that it has not served. */
static __always_inline u64 rc_hit_batch(struct rc_cache *cache, u64 key, unsigned int count,
					struct rc_page_walk *walk, enum rc_hit_stop *stop)
{
	struct rc_lookup lookups[RC_HIT_BATCH] __uninitialized, *lookup, *end = lookups + count;
	u64 next = key;

	for (lookup = lookups; lookup != end; lookup++) {
		*lookup = rc_cache_locate(cache, next++);
		__builtin_prefetch(lookup->bucket);
	}
	for (lookup = lookups; lookup != end; lookup++)
		rc_bucket_prefetch(lookup->bucket);
	for (lookup = lookups; lookup != end && rc_hit_page(cache, *lookup, key, walk, stop);
	     lookup++, key++) {
		walk->done += PAGE_SIZE;
		if (walk->done == walk->vec->bv_len) {
			walk->vec++;
			walk->done = 0;
		}
	}
	return key;
}

/* The usual case, in which each block fills one page of the caller's.  Stores the @hits. */
static __always_inline enum rc_hit_stop rc_hit_pages(struct rc_cache *cache, struct bio *bio,
						     unsigned int *hits)
{
	struct rc_page_walk walk = {
		&bio->bi_io_vec[bio->bi_iter.bi_idx], rc_iter_offset(&bio->bi_iter)
	};
	u64 first = rc_key_of(bio->bi_iter.bi_sector), key = first, end;
	unsigned int count = bio->bi_iter.bi_size >> PAGE_SHIFT;
	enum rc_hit_stop stop = RC_STOP_SHAPE;

	if (unlikely(rc_sector_in_block(bio->bi_iter.bi_sector)))
		count = 0;

	rcu_read_lock();
	if (likely(count == 1)) {
		struct rc_lookup lookup = rc_cache_locate(cache, key);

		rc_bucket_prefetch(lookup.bucket);
		key += rc_hit_page(cache, lookup, key, &walk, &stop);
	} else {
		for (end = key; key == end && key != first + count;) {
			end = min(key + RC_HIT_BATCH, first + count);
			key = rc_hit_batch(cache, key, end - key, &walk, &stop);
		}
	}
	rcu_read_unlock();

	*hits = key - first;
	return stop;
}

/* Any shape, from @iter on.  Advances that, and adds to @hits. */
static inline enum rc_hit_stop rc_hit_pieces(struct rc_cache *cache, struct bio *bio,
					     struct bvec_iter *iter, unsigned int *hits)
{
	struct rc_block *block = NULL;

	rcu_read_lock();
	for (; iter->bi_size; ++*hits) {
		u64 key = rc_key_of(iter->bi_sector);
		struct rc_shard *shard;

		block = rc_cache_peek(cache, key, &shard);
		if (!block || !rc_cache_begin_hit(cache, block, key))
			break;
		rc_copy(bio, iter, rc_frame_data(block), rc_sectors_in_block(iter), READ);
		rc_cache_end_hit(cache, shard, block, key);
	}
	rcu_read_unlock();
	return block ? RC_STOP_CLOSED : RC_STOP_ABSENT;
}

#endif
