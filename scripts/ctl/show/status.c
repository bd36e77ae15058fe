// SPDX-License-Identifier: GPL-2.0
/* ramcachectl status: all about one cache, for a person to read. */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "cache/cache.h"
#include "cache/compression.h"
#include "cache/drain.h"
#include "cache/range.h"
#include "cache/review.h"
#include "cache/watch_state.h"
#include "config/settings.h"
#include "show/show.h"

#define COLUMN_WIDTH 40

#define print_field(key, format, ...) printf("  %-24s " format "\n", key, ##__VA_ARGS__)

static struct text shown(const char *value)
{
	return printable(*value ? value : "-");
}

static struct text shown_size(__u64 bytes)
{
	return options.bytes ? formatted("%llu", bytes) : size_rounded(bytes);
}

static struct text shown_time(double ns)
{
	static const struct {
		const char *name;
		double ns;
	} units[] = {
		{ "days", 86400e9 }, { "h", 3600e9 }, { "min", 60e9 }, { "s", 1e9 }, { "ms", 1e6 },
		{ "us", 1e3 },
	};
	size_t i = 0;

	while (i + 1 < ARRAY_SIZE(units) && ns < units[i].ns)
		i++;
	return formatted("%.1f %s", ns / units[i].ns, units[i].name);
}

static void print_summary(const struct blockdev *cache)
{
	struct text state = cache_origin_state(cache);

	printf("%s (%s)\n", cache->shown, printable(cache->node).text);
	print_field("origin", "%s", shown(cache_origin(cache).text).text);
	print_field("state", "%s",
		    *state.text ? shown(state.text).text : "unknown: the loaded module is too old");
	print_field("device", "%s, %s%s",
		    shown_size(sysfs_number(cache->node, "size") * SECTOR_SIZE).text,
		    sysfs_number(cache->node, "ro") ? "read-only" : "read-write",
		    cache_is_attached(cache) ? ", attached" : "");
	print_field("policy in force", "%s",
		    shown(cache_read(cache, ".", "active_policy").text).text);
}

static void print_memory(const struct blockdev *cache)
{
	__u64 plain = cache_bytes(cache, "compressed_blocks");
	__u64 stored = counter(cache, "compressed_bytes");

	puts("\nMemory:");
	print_field("size", "%s", shown_size(cache_number(cache, ".", "cache_size")).text);
	print_field("cached data", "%s", shown_size(cache_bytes(cache, "cached_blocks")).text);
	print_field("of which dirty", "%s", shown_size(cache_bytes(cache, "dirty_blocks")).text);
	if (plain || compression_is_on(cache))
		print_field("of which compressed", "%s, stored in %s", shown_size(plain).text,
			    shown_size(stored).text);
	print_field("RAM used, with metadata", "%s",
		    shown_size(counter(cache, "memory_bytes")).text);
	if (counter(cache, "reclaimed_blocks"))
		print_field("freed for lack of memory", "%s",
			    shown_size(cache_bytes(cache, "reclaimed_blocks")).text);
}

/* In nanoseconds. Until the cache has timed a miss, that of the origin's own reads serves. */
static double miss_time(const struct blockdev *cache)
{
	struct request_times origin = origin_request_times(cache);

	if (counter(cache, "miss_latency_ns") || !origin.reads)
		return counter(cache, "miss_latency_ns");
	return 1e6 * origin.read_ms / origin.reads;
}

/* Each request that did not wait for the origin is taken to have been spared one miss. */
static void print_times(const struct blockdev *cache)
{
	double hit = counter(cache, "hit_latency_ns"), miss = miss_time(cache);
	__u64 waited = counter(cache, "read_requests_waited");
	__u64 requests = counter(cache, "read_requests");

	if (hit)
		print_field("time of a hit", "%s", shown_time(hit).text);
	if (miss)
		print_field("time of a miss", "%s", shown_time(miss).text);
	if (!requests || waited > requests)
		return;
	print_field("waited for the origin", "%.2f%% of %llu requests", 100.0 * waited / requests,
		    requests);
	if (miss)
		print_field("time saved", "about %s",
			    shown_time(miss > hit ? (requests - waited) * (miss - hit) : 0).text);
}

static void print_prices(const struct blockdev *cache)
{
	__u64 depth = counter(cache, "origin_queueing_depth");

	if (!counter(cache, "origin_request_ns"))
		return;
	puts("\nThe origin, as measured lately:");
	print_field("price of a request", "%s",
		    shown_time(counter(cache, "origin_request_ns")).text);
	print_field("price of a block", "%s", shown_time(counter(cache, "origin_block_ns")).text);
	if (depth)
		print_field("reads queue behind", "%llu in flight", depth);
}

static void print_reads(const struct blockdev *cache)
{
	struct text lately = cache_read(cache, "recent", "hit_ratio");
	__u64 hits = cache_bytes(cache, "read_hits");
	__u64 all = hits + cache_bytes(cache, "read_misses") + cache_bytes(cache, "read_bypassed");

	puts("\nReads, since the last reset:");
	if (!all) {
		puts("  None.");
		return;
	}
	print_field("hit ratio", "%.2f%% of %s", 100.0 * hits / all, shown_size(all).text);
	if (is_number(lately.text))
		print_field("hit ratio lately", "%s%%", lately.text);
	else if (!strcmp(lately.text, "off"))
		print_field("hit ratio lately", "unknown: it needs keep_estimates=1");
	if (counter(cache, "compressed_hits"))
		print_field("hits on compressed data", "%s",
			    shown_size(cache_bytes(cache, "compressed_hits")).text);
	print_times(cache);
}

/* Two to a line, so that the whole report nearly fits a screen. */
static void print_files(const struct blockdev *cache, const char *heading, const char *folder)
{
	struct folder files = cache_list_folder(cache, folder);
	int count = 0, padding = 0;

	printf("\n%s:", heading);
	for (int i = 0; i < files.count; i++) {
		const char *file = files.entry[i]->d_name;
		struct text value = cache_read(cache, folder, file);

		if (!strcmp(folder, ".") && !cache_has_setting(cache, file))
			continue;
		if (setting_is_size(file) && !options.bytes)
			value = size_exact(strtoull(value.text, NULL, 10));
		if (count++ % 2)
			printf("%*s", MAX(padding, 0), "");
		else
			putchar('\n');
		padding = COLUMN_WIDTH - printf("  %-24s %s", printable(file).text,
						shown(value.text).text);
	}
	putchar('\n');
	folder_free(&files);
}

static const struct {
	const char *state, *meaning, *advice;
} bad_states[] = {
	{ "failing", "The origin refuses dirty data, so every flush fails.",
	  "Repair it, or give that data up with \"ramcachectl abandon\"." },
	{ "gone", "The origin is gone for good, so writes fail.",
	  "Copy what you need of the cached data, and remove the cache." },
	{ "changed", "The origin holds another medium now, so all I/O fails.",
	  "Remove the cache." },
};

static void print_problems(const struct blockdev *cache)
{
	__u64 errors = counter(cache, "origin_errors");
	struct text state = cache_origin_state(cache);
	int printed = 0;

	puts("\nProblems:");
	for (size_t i = 0; i < ARRAY_SIZE(bad_states); i++)
		if (!strcmp(state.text, bad_states[i].state))
			printed = printf("  %s\n  %s\n", bad_states[i].meaning,
					 bad_states[i].advice);
	if (!printed && !*cache_origin(cache).text)
		printed = printf("  The origin is not there.\n");
	if (errors)
		printed = printf("  Requests that the origin has failed: %llu.\n", errors);
	if (sysfs_number(cache->node, "dm/suspended"))
		printed = printf("  The device is suspended, so its I/O waits.\n");
	if (cache_number(cache, ".", "unsafe_ignore_flush"))
		printed = printf("  With unsafe_ignore_flush, a crash would corrupt the volume.\n");
	if (min_size_is_risky(cache))
		printed = printf("  min_size reserves more than three quarters of RAM.\n");
	if (counter(cache, "decompression_errors"))
		printed = printf("  Blocks that failed to decompress: %llu. Test the RAM.\n",
				 counter(cache, "decompression_errors"));
	if (cache_is_in_mode(cache, "passthrough"))
		printed = printf("  The mode is passthrough, so nothing is cached.\n");
	if (!printed)
		puts("  None.");
}

static int print_stuck(const struct blockdev *cache)
{
	if (!cache_bytes(cache, "stuck_blocks"))
		return 0;
	puts("\nStuck sectors:");
	if (can_ask_the_kernel())
		return print_stuck_ranges(cache, "  ");
	puts("  Only root can list them, on the running system.");
	return 0;
}

static void print_waiting(const struct watch_state *line)
{
	puts(line->name);
	print_field("origin", "%s", line->device.text);
	print_field("state", "waiting");
	print_field("reason", "%s", watch_reason(line));
	print_field("size", "%s", shown_size(line->size).text);
}

int run_status(char **args)
{
	struct watch_state line;
	struct blockdev cache;

	if (watch_find_waiting(&line, args[0])) {
		print_waiting(&line);
		return 0;
	}
	if (cache_find(&cache, args[0]))
		return -1;
	print_summary(&cache);
	print_files(&cache, "Settings", ".");
	print_files(&cache, "Counters", "stats");
	print_memory(&cache);
	print_reads(&cache);
	print_prices(&cache);
	print_problems(&cache);
	return print_stuck(&cache);
}
