// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/compression.h"
#include "dev/mapper.h"

/* The part of the cache that the module leaves uncompressed, for the hottest blocks. */
#define PLAIN_SHARE	(1.0 / 8)
/* The module's limit, which only blocks of one repeated value reach. */
#define MAX_GAIN	32

bool compression_is_on(const struct blockdev *cache)
{
	struct text choice = cache_read(cache, ".", "compress");

	return *choice.text && strcmp(choice.text, "none");
}

__u64 compression_most_blocks(const struct blockdev *cache)
{
	return cache_capacity(cache) * (compression_is_on(cache) ? MAX_GAIN : 1);
}

/* Data that does not shrink is not kept compressed, and so loses nothing. */
static double gain_of(__u64 plain, __u64 stored)
{
	if (!stored || stored >= plain)
		return 1;
	return MIN(PLAIN_SHARE + (1 - PLAIN_SHARE) * plain / stored, MAX_GAIN);
}

double compression_present_gain(const struct blockdev *cache)
{
	return gain_of(cache_bytes(cache, "compressed_blocks"), counter(cache, "compressed_bytes"));
}

bool compression_sample(const struct blockdev *cache, const char *compressor,
			struct compression_sample *sample)
{
	char message[64], *answer, *line_end;
	__u64 plain, stored;
	double decode_ns;
	bool sampled;

	snprintf(message, sizeof(message), "sample_compression %s", compressor);
	if (!can_ask_the_kernel() || mapper_ask(cache, message, &answer))
		return false;

	line_end = strchrnul(answer, '\n');
	decode_ns = strtod(line_end, NULL);
	*line_end = '\0';
	sampled = read_pair(answer, &plain, &stored) && plain;
	free(answer);
	if (sampled) {
		sample->gain = gain_of(plain, stored);
		sample->block_ns = decode_ns * getpagesize() / plain;
	}
	return sampled;
}
