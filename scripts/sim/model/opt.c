// SPDX-License-Identifier: GPL-2.0
/*
 * The block whose next use is furthest off goes.  A cached block is known here
 * only by the time of that use, so the cache is a set of times: an access hits
 * if its own time is in the set, and the victim is the largest member.
 */
#include "opt.h"

/* Times count from 1. */
#define NEVER		0
#define MAX_ACCESSES	4000000000U
#define FIRST_BUCKETS	1024
/* 64 to this power exceeds MAX_ACCESSES. */
#define LEVELS		6

struct bucket {
	u64 block;
	u32 last_use;	/* NEVER in a free bucket */
};

struct recorded_request {
	u32 blocks:31;
	u32 is_write:1;
};

struct opt {
	u64 memory_limit;
	u32 now;
	u32 *next_use;		/* by time */
	u64 nr_times;
	struct bucket *buckets;	/* open addressing, at most half full */
	u64 nr_buckets, nr_blocks;
	struct recorded_request *requests;
	u64 nr_requests, max_requests;
};

/* A bit of one level says that a word of the level below is not zero. */
struct time_set {
	u64 *level[LEVELS];
};

struct opt *opt_create(u64 memory_limit)
{
	struct opt *opt = calloc(1, sizeof(*opt));

	if (opt)
		opt->memory_limit = min(memory_limit, (u64)SIZE_MAX);
	return opt;
}

void opt_destroy(struct opt *opt)
{
	if (!opt)
		return;

	free(opt->requests);
	free(opt->next_use);
	free(opt->buckets);
	free(opt);
}

static int out_of_memory(struct error *error)
{
	return fail(error, "out of memory for opt: shorten the trace, or leave opt out");
}

static bool may_grow_by(const struct opt *opt, u64 bytes)
{
	return opt->nr_times * sizeof(u32) + opt->nr_buckets * sizeof(struct bucket) +
	       opt->max_requests * sizeof(*opt->requests) + bytes <= opt->memory_limit;
}

static struct bucket *find_bucket(struct bucket *buckets, u64 nr_buckets, u64 block)
{
	u64 i = block * 0x9e3779b97f4a7c15ULL >> (64 - ilog2(nr_buckets));

	while (buckets[i].last_use != NEVER && buckets[i].block != block)
		i = (i + 1) & (nr_buckets - 1);
	return &buckets[i];
}

static bool grow_buckets(struct opt *opt)
{
	u64 nr_buckets = opt->nr_buckets * 2 ?: FIRST_BUCKETS;
	struct bucket *buckets;

	if (!may_grow_by(opt, nr_buckets * sizeof(*buckets)))
		return false;
	buckets = calloc(nr_buckets, sizeof(*buckets));
	if (!buckets)
		return false;

	for (u64 i = 0; i < opt->nr_buckets; i++)
		if (opt->buckets[i].last_use != NEVER)
			*find_bucket(buckets, nr_buckets, opt->buckets[i].block) = opt->buckets[i];
	free(opt->buckets);
	opt->buckets = buckets;
	opt->nr_buckets = nr_buckets;
	return true;
}

static bool grow_times(struct opt *opt, u64 needed)
{
	u64 nr_times = needed + needed / 4;
	u32 *next_use;

	if (!may_grow_by(opt, (nr_times - opt->nr_times) * sizeof(*next_use)))
		return false;
	next_use = reallocarray(opt->next_use, nr_times, sizeof(*next_use));
	if (!next_use)
		return false;

	opt->next_use = next_use;
	opt->nr_times = nr_times;
	return true;
}

int opt_record(struct opt *opt, const u64 *blocks, size_t count, struct error *error)
{
	u64 last = (u64)opt->now + count;

	if (last > MAX_ACCESSES)
		return fail(error, "opt takes at most %u accesses", MAX_ACCESSES);
	if (last >= opt->nr_times && !grow_times(opt, last + 1))
		return out_of_memory(error);

	for (size_t i = 0; i < count; i++) {
		struct bucket *bucket;

		if (opt->nr_blocks >= opt->nr_buckets / 2 && !grow_buckets(opt))
			return out_of_memory(error);

		bucket = find_bucket(opt->buckets, opt->nr_buckets, blocks[i]);
		opt->next_use[++opt->now] = NEVER;
		if (bucket->last_use == NEVER)
			opt->nr_blocks++;
		else
			opt->next_use[bucket->last_use] = opt->now;
		*bucket = (struct bucket) { blocks[i], opt->now };
	}
	return 0;
}

int opt_record_request(struct opt *opt, const struct extent *request, struct error *error)
{
	if (opt->nr_requests == opt->max_requests) {
		u64 more = opt->max_requests / 4 + 1;
		struct recorded_request *requests = NULL;

		if (may_grow_by(opt, more * sizeof(*requests)))
			requests = reallocarray(opt->requests, opt->max_requests + more,
						sizeof(*requests));
		if (!requests)
			return out_of_memory(error);
		opt->requests = requests;
		opt->max_requests += more;
	}
	opt->requests[opt->nr_requests++] =
		(struct recorded_request) { request->count, request->is_write };
	return 0;
}

static bool set_create(struct time_set *set, u64 largest)
{
	bool complete = true;

	for (int i = 0; i < LEVELS; i++) {
		largest /= 64;
		set->level[i] = calloc(largest + 1, sizeof(u64));
		complete = complete && set->level[i];
	}
	return complete;
}

static void set_destroy(struct time_set *set)
{
	for (int i = 0; i < LEVELS; i++)
		free(set->level[i]);
}

static bool set_has(const struct time_set *set, u32 time)
{
	return set->level[0][time / 64] & BIT_ULL(time % 64);
}

static void set_add(struct time_set *set, u32 time)
{
	for (int i = 0; i < LEVELS; i++, time /= 64)
		set->level[i][time / 64] |= BIT_ULL(time % 64);
}

static void set_remove_largest(struct time_set *set)
{
	u32 time = 0;

	for (int i = LEVELS - 1; i >= 0; i--)
		time = time * 64 + ilog2(set->level[i][time]);

	for (int i = 0; i < LEVELS; i++, time /= 64) {
		set->level[i][time / 64] &= ~BIT_ULL(time % 64);
		if (set->level[i][time / 64])
			break;
	}
}

/* Past times stay in the set, where they are never the largest. */
static u64 replay(const struct opt *opt, u64 capacity, struct time_set *set)
{
	/* Room is an unused cache block, or a block that will not be used again. */
	u64 room = capacity, misses = 0;

	for (u32 now = 1; now <= opt->now; now++) {
		if (!set_has(set, now)) {
			misses++;
			if (room)
				room--;
			else
				set_remove_largest(set);
		}
		if (opt->next_use[now] == NEVER)
			room++;
		else
			set_add(set, opt->next_use[now]);
	}
	return misses;
}

/* After the replay, @hits has the time of each access that hit. */
static void count_traffic(const struct opt *opt, const struct time_set *hits,
			  struct traffic *traffic)
{
	u32 now = 1;

	for (u64 i = 0; i < opt->nr_requests; now += opt->requests[i++].blocks) {
		u64 fills = 0;

		if (opt->requests[i].is_write)
			continue;
		for (u32 time = now; time < now + opt->requests[i].blocks; time++) {
			if (set_has(hits, time))
				continue;
			fills += time == now || set_has(hits, time - 1);
			traffic->origin_bytes++;
		}
		traffic->reads++;
		traffic->reads_waited += !!fills;
		traffic->origin_requests += fills;
	}
}

int opt_misses(const struct opt *opt, u64 capacity, u64 *misses, struct traffic *traffic,
	       struct error *error)
{
	struct time_set set;
	bool created = set_create(&set, opt->now);

	if (created) {
		*misses = replay(opt, capacity, &set);
		count_traffic(opt, &set, traffic);
	}
	set_destroy(&set);
	return created ? 0 : out_of_memory(error);
}
