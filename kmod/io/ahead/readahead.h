/* SPDX-License-Identifier: GPL-2.0 */
/* What the streams mean for a bio: blocks to read ahead, or a way past the cache. */
#ifndef RC_IO_AHEAD_READAHEAD_H
#define RC_IO_AHEAD_READAHEAD_H

#include "../request.h"

static inline struct rc_stream_request rc_stream_request(struct rc_io *io, struct bio *bio)
{
	return (struct rc_stream_request) {
		.first = rc_key_of(bio->bi_iter.bi_sector),
		.end = rc_key_of(bio_end_sector(bio) + PAGE_SECTORS - 1),
		.starts_inside = rc_sector_in_block(bio->bi_iter.bi_sector),
		.capacity = READ_ONCE(io->cache.shape.capacity),
		.cutoff = READ_ONCE(io->sequential_cutoff),
		.cpu = raw_cpu_ptr(io->stream_cpu),
	};
}

/*
 * For @request, start filling those of the @count blocks from @first on that are
 * absent, and return how many they are.  @reason is RC_READ_AHEAD or RC_PREFETCH.
 */
u32 rc_read_ahead(struct rc_request *request, enum rc_reason reason, u64 first, u32 count);

#endif
