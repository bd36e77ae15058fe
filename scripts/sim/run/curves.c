// SPDX-License-Identifier: GPL-2.0
/*
 * No cache gains from being larger than the data, so the sizes go down from
 * there, two to each halving, until the knee of every curve has been passed.
 */
#include "curves.h"

#define LEAST_SIZES	14
#define MOST_SIZES	48

/* Of 1, 2, 3, 4, 6, 8, 12, 16 and so on, which make short labels. */
static u64 next_smaller(u64 blocks)
{
	return blocks & (blocks - 1) ? blocks / 3 * 2 : blocks * 3 / 4;
}

static u64 largest_size(const struct options *options, u64 distinct)
{
	u64 blocks = MAX_CACHE_BLOCKS;

	if (options->cache.shards)
		distinct = min(distinct, (u64)options->cache.shards * RC_POLICY_MAX_CAPACITY / 2);
	while (next_smaller(blocks) >= max(distinct, 1))
		blocks = next_smaller(blocks);
	return blocks;
}

/* opt has hits at any size, and so would never let the search end. */
static u64 most_hits(const struct options *options, const struct results *results,
		     unsigned int size)
{
	u64 misses = results->trace.accesses;

	for (unsigned int policy = 0; policy < options->nr_policies; policy++)
		if (options->policies[policy] != &opt_ops || options->nr_policies == 1)
			misses = min(misses, results->points[policy][size].misses);
	return results->trace.accesses - misses;
}

/* One size at a time takes the least memory.  @alone is room for its results. */
static int add_size(struct options *options, struct results *results, struct results *alone,
		    FILE *recording, struct error *error)
{
	struct options one = *options;
	struct simulation *simulation;
	int status;

	one.blocks[0] = options->blocks[options->nr_sizes];
	one.nr_sizes = 1;
	one.cache.estimates = false;
	memset(alone, 0, sizeof(*alone));
	simulation = simulation_create(&one, alone, error);
	if (!simulation)
		return -1;
	status = simulation_replay(simulation, recording, results->trace.accesses, error);
	simulation_destroy(simulation);

	for (unsigned int policy = 0; policy < options->nr_policies; policy++)
		results->points[policy][options->nr_sizes] = alone->points[policy][0];
	options->nr_sizes++;
	return status;
}

int extend_curves(struct options *options, struct results *results, FILE *recording,
		  struct error *error)
{
	u64 blocks = largest_size(options, results->distinct_blocks), best = 0;
	struct results *alone = malloc(sizeof(*alone));
	int status = 0;

	if (!alone)
		return fail(error, "out of memory");

	while (blocks > 1 && !simulation_fits(options, blocks))
		blocks = next_smaller(blocks);

	for (unsigned int done = 1; blocks && blocks >= options->cache.shards; done++) {
		unsigned int size = 0;
		u64 hits;

		options->blocks[options->nr_sizes] = blocks;
		while (options->blocks[size] != blocks)
			size++;
		if (size == options->nr_sizes)
			status = add_size(options, results, alone, recording, error);

		hits = most_hits(options, results, size);
		best = max(best, hits);
		if (status || done == MOST_SIZES || (done >= LEAST_SIZES && hits <= best / 3))
			break;
		blocks = next_smaller(blocks);
	}
	free(alone);
	return status;
}
