// SPDX-License-Identifier: GPL-2.0
/* What --requests prints. */
#include <stdio.h>

#include "lib/units.h"
#include "report.h"

static void print_table_row(const struct options *options, const struct point *point)
{
	const struct traffic *traffic = &point->traffic;

	printf("%7s  %-13s %10llu %6.2f%% %12llu %12s %10llu %10llu %8s\n",
	       format_bytes(point->config.blocks * options->block_bytes).text,
	       point->config.ops->name, traffic->reads_waited,
	       100.0 * traffic->reads_waited / (traffic->reads ?: 1), traffic->origin_requests,
	       format_bytes(traffic->origin_bytes).text, traffic->prefetch_blocks,
	       traffic->prefetch_hits, format_bytes(traffic->history_bytes).text);
}

static void print_table(const struct options *options, const struct results *results)
{
	unsigned long long reads = results->points[0][0].traffic.reads;

	printf("%llu read%s; format: %s\n\n", reads, reads == 1 ? "" : "s", results->trace.format);
	printf("%7s  %-13s %10s %7s %12s %12s %10s %10s %8s\n", "size", "policy", "waited", "share",
	       "origin reads", "origin bytes", "prefetched", "used", "history");
	for (unsigned int size = 0; size < options->nr_sizes; size++) {
		if (size && options->nr_policies > 1)
			putchar('\n');
		for (unsigned int policy = 0; policy < options->nr_policies; policy++)
			print_table_row(options, &results->points[policy][size]);
	}
}

static void print_csv_row(const struct point *point)
{
	const struct traffic *traffic = &point->traffic;

	printf("%s,%llu,%llu,%llu,%llu,%llu\n", point->config.ops->name,
	       (unsigned long long)point->config.blocks, traffic->reads, traffic->reads_waited,
	       traffic->origin_requests, traffic->origin_bytes);
}

static void print_json_row(const struct point *point, bool is_first)
{
	const struct traffic *traffic = &point->traffic;

	printf("%s\n    {\"policy\": \"%s\", \"cache_blocks\": %llu", is_first ? "" : ",",
	       point->config.ops->name, (unsigned long long)point->config.blocks);
	printf(", \"reads\": %llu, \"reads_waited\": %llu", traffic->reads, traffic->reads_waited);
	printf(", \"origin_requests\": %llu, \"origin_bytes\": %llu", traffic->origin_requests,
	       traffic->origin_bytes);
	printf(", \"prefetch_blocks\": %llu, \"prefetch_hits\": %llu, \"history_bytes\": %llu}",
	       traffic->prefetch_blocks, traffic->prefetch_hits, traffic->history_bytes);
}

void report_requests(const struct options *options, const struct results *results)
{
	bool json = options->output == OUTPUT_JSON;

	if (options->output == OUTPUT_TABLE) {
		print_table(options, results);
		return;
	}

	if (json)
		report_json_start(options, results);
	else
		puts("policy,cache_blocks,reads,reads_waited,origin_requests,origin_bytes");
	for (unsigned int policy = 0; policy < options->nr_policies; policy++) {
		for (unsigned int size = 0; size < options->nr_sizes; size++) {
			if (json)
				print_json_row(&results->points[policy][size], !policy && !size);
			else
				print_csv_row(&results->points[policy][size]);
		}
	}
	if (json)
		puts("\n  ]\n}");
}
