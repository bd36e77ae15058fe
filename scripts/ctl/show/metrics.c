// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <unistd.h>

#include "config/help_text.h"
#include "config/settings.h"
#include "show/metrics.h"

enum unit { NO_UNIT, BLOCKS, BYTES, KIBIBYTES, NANOSECONDS, MILLISECONDS, PERCENT };

static const struct {
	const char *suffix, *help;
	const char *base_suffix, *base_help;
	double scale;				/* but a block is a page */
} units[] = {
	[NO_UNIT] = { "", "" },
	[BLOCKS] = { "_blocks", ", in blocks", "_bytes", ", in bytes" },
	[BYTES] = { "_bytes", ", in bytes", "_bytes", ", in bytes", 1 },
	[KIBIBYTES] = { "_kb", ", in KiB", "_bytes", ", in bytes", 1024 },
	[NANOSECONDS] = { "_ns", ", in nanoseconds", "_seconds", ", in seconds", 1 / 1e9 },
	[MILLISECONDS] = { "_ms", ", in milliseconds", "_seconds", ", in seconds", 1 / 1e3 },
	[PERCENT] = { "_ratio", ", in percent", "_fraction", ", from 0 to 1", 0.01 },
};

struct figure {
	const char *file;
	bool is_counter;
	enum unit unit;
	const char *twin;		/* its name without the unit; NULL for no twin */
	const char *help;
};

static const struct figure figures[] = {
	{ "read_hits", true, BLOCKS, "read_hit", "Data read that was in the cache" },
	{ "read_misses", true, BLOCKS, "read_miss", "Data read from the origin and cached" },
	{ "read_bypassed", true, BLOCKS, "read_bypassed", "Data read from the origin, not cached" },
	{ "write_hits", true, BLOCKS, "write_hit", "Data written to blocks that were cached" },
	{ "write_misses", true, BLOCKS, "write_miss", "Data written and added to the cache" },
	{ "write_bypassed", true, BLOCKS, "write_bypassed", "Data written and not cached" },
	{ "evictions", true, BLOCKS, "evicted", "Data evicted to make room" },
	{ "written_back", true, BLOCKS, "written_back", "Dirty data written to the origin" },
	{ "readahead_blocks", true, BLOCKS, "readahead", "Data read ahead of sequential readers" },
	{ "readahead_hits", true, BLOCKS, "readahead_hit", "Data read ahead and then requested" },
	{ "prefetch_blocks", true, BLOCKS, "prefetch", "Data prefetched" },
	{ "prefetch_hits", true, BLOCKS, "prefetch_hit", "Data prefetched and then requested" },
	{ "reclaimed_blocks", true, BLOCKS, "reclaimed", "Data freed because memory was short" },
	{ "compressed_hits", true, BLOCKS, "compressed_hit", "Data read from compressed blocks" },
	{ "read_requests", true, NO_UNIT, NULL, "Read requests, of any size" },
	{ "read_requests_waited", true, NO_UNIT, NULL, "Read requests that waited for the origin" },
	{ "origin_errors", true, NO_UNIT, NULL, "Requests that the origin failed" },
	{ "decompression_errors", true, NO_UNIT, NULL, "Blocks that failed to decompress" },
	{ "policy_switches", true, NO_UNIT, NULL, "Times that auto has switched the policy" },
	{ "cached_blocks", false, BLOCKS, "cached", "Data in the cache, compressed or not" },
	{ "dirty_blocks", false, BLOCKS, "dirty", "Data not yet written to the origin" },
	{ "stuck_blocks", false, BLOCKS, "stuck", "Dirty data that the origin refuses" },
	{ "compressed_blocks", false, BLOCKS, "compressed_original",
	  "Cached data that is compressed, at its original size" },
	{ "compressed_bytes", false, BYTES, NULL, "RAM that the compressed data takes" },
	{ "memory_bytes", false, BYTES, NULL, "RAM that the cache holds, with its metadata" },
	{ "hit_ratio", false, PERCENT, "hit",
	  "Share of the blocks read since the last reset that were cached" },
	{ "hit_latency_ns", false, NANOSECONDS, "hit_latency", "Mean time of a read that hits" },
	{ "miss_latency_ns", false, NANOSECONDS, "miss_latency",
	  "Mean time of a read that needs the origin" },
	{ "mean_latency_ns", false, NANOSECONDS, "mean_latency", "Mean time of a read" },
	{ "origin_request_ns", false, NANOSECONDS, "origin_request",
	  "What one more request costs on the origin" },
	{ "origin_block_ns", false, NANOSECONDS, "origin_block",
	  "What one more block in a request costs on the origin" },
	{ "origin_queueing_depth", false, NO_UNIT, NULL,
	  "Requests in flight behind which a read queues, or 0" },
};

static int describe(const struct figure *figure, const char *prefix, struct metric metrics[2])
{
	const char *total = figure->is_counter ? "_total" : "";
	struct metric *twin = &metrics[1];

	*metrics = (struct metric) { .is_counter = figure->is_counter, .scale = 1 };
	metrics->name = formatted("%s%s%s", prefix, figure->file, total);
	metrics->help = formatted("%s%s.", figure->help, units[figure->unit].help);
	if (!figure->twin)
		return 1;

	twin->is_counter = figure->is_counter;
	twin->scale = figure->unit == BLOCKS ? getpagesize() : units[figure->unit].scale;
	twin->name = formatted("%s%s%s%s", prefix, figure->twin, units[figure->unit].base_suffix,
			       total);
	twin->help = formatted("%s%s.", figure->help, units[figure->unit].base_help);
	return 2;
}

static const struct figure *find_figure(const char *file)
{
	for (size_t i = 0; i < ARRAY_SIZE(figures); i++)
		if (!strcmp(file, figures[i].file))
			return &figures[i];
	return NULL;
}

bool counter_is_known(const char *file)
{
	return find_figure(file);
}

int metrics_of_counter(const char *file, struct metric metrics[2])
{
	/* sysfs does not say which of a newer module's figures can fall, but their names do. */
	const struct figure unknown = {
		.file = file,
		.is_counter = !has_suffix(file, "_ns") && !has_suffix(file, "_ratio") &&
			      !has_suffix(file, "_bytes"),
		.help = "A counter of a newer module; see dm-ramcache(4)",
	};

	return describe(find_figure(file) ?: &unknown, "ramcache_", metrics);
}

int metrics_of_setting(const char *file, struct metric metrics[2])
{
	struct figure figure = { .file = file, .unit = setting_is_size(file) ? BYTES : NO_UNIT };
	const char *meaning = help_on_setting(file);
	struct text stem = printable(file), help;

	for (enum unit unit = KIBIBYTES; unit < ARRAY_SIZE(units); unit++) {
		if (has_suffix(stem.text, units[unit].suffix) && !figure.unit) {
			figure.unit = unit;
			stem.text[strlen(stem.text) - strlen(units[unit].suffix)] = '\0';
		}
	}
	if (figure.unit)
		figure.twin = stem.text;

	help = formatted("The setting %s (%s)", file, *meaning ? meaning : "see dm-ramcache(4)");
	figure.help = help.text;
	return describe(&figure, "ramcache_setting_", metrics);
}
