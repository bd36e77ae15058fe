// SPDX-License-Identifier: GPL-2.0
/* The figures shown under stats/ and estimates/, and by dmsetup status. */
#include "ramcache.h"

struct rc_stat {
	const char *name;
	enum rc_counter counter;		/* unless there is a compute() */
	u64 (*compute)(struct ramcache *rc);
	bool in_hundredths;
};

static u64 counter(struct ramcache *rc, enum rc_counter which)
{
	return rc_counters_read(&rc->io.cache.counters, which);
}

static u64 reads_not_hit(struct ramcache *rc)
{
	return counter(rc, RC_READ_MISSES) + counter(rc, RC_READ_BYPASSED);
}

static u64 read_requests(struct ramcache *rc)
{
	return counter(rc, RC_READS_AT_ONCE) + counter(rc, RC_READS_WAITED);
}

/* In hundredths of a percent. */
static u64 hit_ratio(struct ramcache *rc)
{
	u64 hits = counter(rc, RC_READ_HITS);
	u64 reads = hits + reads_not_hit(rc);

	return reads ? (mul_u64_u64_div_u64(hits, 20000, reads) + 1) / 2 : 0;
}

static u64 cached_blocks(struct ramcache *rc)
{
	return rc_cache_contents(&rc->io.cache).blocks;
}

static u64 compressed_blocks(struct ramcache *rc)
{
	return rc_cache_contents(&rc->io.cache).compressed_blocks;
}

static u64 compressed_bytes(struct ramcache *rc)
{
	return rc_cache_contents(&rc->io.cache).compressed_bytes;
}

static u64 dirty_blocks(struct ramcache *rc)
{
	return rc_dirty_count(&rc->io.cache);
}

static u64 stuck_blocks(struct ramcache *rc)
{
	return rc_stuck_count(&rc->io.cache);
}

static u64 memory_bytes(struct ramcache *rc)
{
	return sizeof(*rc) + rc_io_memory(&rc->io);
}

static u64 mean(u64 sum, u64 samples)
{
	return samples ? div64_u64(sum, samples) : 0;
}

static u64 hit_latency(struct ramcache *rc)
{
	return mean(counter(rc, RC_TIMED_HIT_NS), counter(rc, RC_TIMED_HITS));
}

static u64 miss_latency(struct ramcache *rc)
{
	return mean(counter(rc, RC_TIMED_MISS_NS), counter(rc, RC_TIMED_MISSES));
}

static u64 mean_latency(struct ramcache *rc)
{
	u64 hits = counter(rc, RC_READ_HITS), others = reads_not_hit(rc);

	if (!hits && !others)
		return 0;
	return mul_u64_u64_div_u64(hit_latency(rc), hits, hits + others) +
	       mul_u64_u64_div_u64(miss_latency(rc), others, hits + others);
}

static u64 origin_request_price(struct ramcache *rc)
{
	return READ_ONCE(rc->io.origin.meter.learnt.request_ns);
}

static u64 origin_block_price(struct ramcache *rc)
{
	return READ_ONCE(rc->io.origin.meter.learnt.block_ns);
}

static u64 origin_queueing_depth(struct ramcache *rc)
{
	u32 depth = READ_ONCE(rc->io.origin.meter.learnt.queueing_depth);

	return depth == U32_MAX ? 0 : depth;
}

static const struct rc_stat stats[] = {
	{ "read_hits", RC_READ_HITS },
	{ "read_misses", RC_READ_MISSES },
	{ "read_bypassed", RC_READ_BYPASSED },
	{ "write_hits", RC_WRITE_HITS },
	{ "write_misses", RC_WRITE_MISSES },
	{ "write_bypassed", RC_WRITE_BYPASSED },
	{ "hit_ratio", .compute = hit_ratio, .in_hundredths = true },
	{ "evictions", RC_EVICTIONS },
	{ "cached_blocks", .compute = cached_blocks },
	{ "dirty_blocks", .compute = dirty_blocks },
	{ "written_back", RC_WRITTEN_BACK },
	{ "readahead_blocks", RC_READAHEAD_BLOCKS },
	{ "readahead_hits", RC_READAHEAD_HITS },
	{ "reclaimed_blocks", RC_RECLAIMED_BLOCKS },
	{ "origin_errors", RC_ORIGIN_ERRORS },
	{ "memory_bytes", .compute = memory_bytes },
	{ "hit_latency_ns", .compute = hit_latency },
	{ "miss_latency_ns", .compute = miss_latency },
	{ "mean_latency_ns", .compute = mean_latency },
	{ "policy_switches", RC_POLICY_SWITCHES },
	{ "stuck_blocks", .compute = stuck_blocks },
	{ "read_requests", .compute = read_requests },
	{ "read_requests_waited", RC_READS_WAITED },
	{ "prefetch_blocks", RC_PREFETCH_BLOCKS },
	{ "prefetch_hits", RC_PREFETCH_HITS },
	{ "compressed_blocks", .compute = compressed_blocks },
	{ "compressed_bytes", .compute = compressed_bytes },
	{ "compressed_hits", RC_COMPRESSED_HITS },
	{ "decompression_errors", RC_DECOMPRESSION_ERRORS },
	{ "origin_request_ns", .compute = origin_request_price },
	{ "origin_block_ns", .compute = origin_block_price },
	{ "origin_queueing_depth", .compute = origin_queueing_depth },
};

/* NULL past the last. */
const char *rc_stat_name(unsigned int index)
{
	return index < ARRAY_SIZE(stats) ? stats[index].name : NULL;
}

static int print_hundredths(u32 value, char *buffer, size_t size)
{
	return scnprintf(buffer, size, "%u.%02u", value / 100, value % 100);
}

int rc_stat_print(struct ramcache *rc, unsigned int index, char *buffer, size_t size)
{
	const struct rc_stat *stat = &stats[index];
	u64 value = stat->compute ? stat->compute(rc) : counter(rc, stat->counter);

	if (stat->in_hundredths)
		return print_hundredths(value, buffer, size);
	return scnprintf(buffer, size, "%llu", value);
}

/* @estimate is as rc_estimator_read() returns it. */
int rc_estimate_print(int estimate, char *buffer, size_t size)
{
	if (estimate < 0)
		return scnprintf(buffer, size, estimate == -ENODEV ? "off" : "not enough samples");
	return print_hundredths(estimate, buffer, size);
}

int rc_active_policy_print(struct ramcache *rc, char *buffer, size_t size)
{
	return scnprintf(buffer, size, "%s", READ_ONCE(rc->io.cache.shape.policy)->name);
}

int rc_origin_state_print(struct ramcache *rc, char *buffer, size_t size)
{
	const char *const names[] = {
		[RC_ORIGIN_PRESENT] = rc_writeback_failing(&rc->io.writeback) ? "failing" : "ok",
		[RC_ORIGIN_GONE] = "gone",
		[RC_ORIGIN_CHANGED] = "changed",
	};

	return scnprintf(buffer, size, "%s", names[rc_origin_check(&rc->io.origin)]);
}

/* Pairs of key and value, so that more can be added without breaking a reader. */
void rc_status_print(struct ramcache *rc, char *buffer, size_t size)
{
	static const enum rc_setting_id settings[] = { RC_SET_POLICY, RC_SET_MODE };
	size_t used = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(settings); i++) {
		used += scnprintf(buffer + used, size - used, "%s%s ", i ? " " : "",
				  rc_setting_name(settings[i]));
		used += rc_setting_print(&rc->config, settings[i], buffer + used, size - used);
	}
	for (i = 0; i < ARRAY_SIZE(stats); i++) {
		used += scnprintf(buffer + used, size - used, " %s ", stats[i].name);
		used += rc_stat_print(rc, i, buffer + used, size - used);
	}
}
