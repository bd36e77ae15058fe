/* SPDX-License-Identifier: GPL-2.0 */
/* What compression brings a cache. A gain is the data that then fits, over the cache's size. */
#ifndef CTL_COMPRESSION_H
#define CTL_COMPRESSION_H

#include "dev/blockdev.h"

bool compression_is_on(const struct blockdev *cache);

/* The most that @cache can hold, whatever the data. */
__u64 compression_most_blocks(const struct blockdev *cache);

/* From the blocks that are compressed now; 1 if there are none. */
double compression_present_gain(const struct blockdev *cache);

struct compression_sample {
	double gain;
	double block_ns;	/* to decompress one; 0 if the module is too old to tell */
};

/* Of the cached data. False, in silence, if none is to be had. */
bool compression_sample(const struct blockdev *cache, const char *compressor,
			struct compression_sample *sample);

#endif
