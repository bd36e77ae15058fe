// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <stdio.h>

#include "lib/units.h"
#include "report.h"

struct report {
	const struct options *options;
	const struct results *results;
	const struct point *lru, *opt;	/* by size; NULL if not run */
	bool has_gap, has_latency;
};

struct row {
	const char *policy;
	unsigned long long blocks, bytes, accesses, misses, aging_interval;
	unsigned int shards;
	double hit_ratio, gap_closed;	/* percent; NaN where there is no gap */
	double latency_ns;
};

static const struct point *find_policy(const struct report *report, const struct rc_policy_ops *ops)
{
	for (unsigned int i = 0; i < report->options->nr_policies; i++)
		if (report->options->policies[i] == ops)
			return report->results->points[i];
	return NULL;
}

static struct row make_row(const struct report *report, unsigned int policy, unsigned int size)
{
	const struct point *point = &report->results->points[policy][size];
	const struct options *options = report->options;
	double miss_ratio = (double)point->misses / report->results->trace.accesses;
	struct row row = {
		.policy = point->config.ops->name,
		.blocks = point->config.blocks,
		.bytes = point->config.blocks * options->block_bytes,
		.accesses = report->results->trace.accesses,
		.misses = point->misses,
		.aging_interval = point->config.aging_interval,
		.shards = point->config.shards,
		.hit_ratio = 100 * (1 - miss_ratio),
		.gap_closed = NAN,
		.latency_ns = (1 - miss_ratio) * options->hit_ns + miss_ratio * options->miss_ns,
	};

	if (report->has_gap && report->lru[size].misses > report->opt[size].misses) {
		double lru = report->lru[size].misses;

		row.gap_closed = 100 * (lru - point->misses) / (lru - report->opt[size].misses);
	}
	return row;
}

static void print_table_row(const struct report *report, struct row row)
{
	printf("%7s %10llu  %-13s %12llu %9.2f%%", format_bytes(row.bytes).text, row.blocks,
	       row.policy, row.misses, row.hit_ratio);
	if (report->has_gap && isnan(row.gap_closed))
		printf(" %11s", "-");
	else if (report->has_gap)
		printf(" %10.1f%%", row.gap_closed);
	if (report->has_latency)
		printf(" %13s", format_time(row.latency_ns).text);
	putchar('\n');
}

/* Grouped by size, which is how policies are compared. libsmartcols keeps no fixed widths. */
static void print_table(const struct report *report)
{
	const struct trace_summary *trace = &report->results->trace;

	printf("%llu access%s to %s blocks; format: %s\n\n", trace->accesses,
	       trace->accesses == 1 ? "" : "es", format_bytes(report->options->block_bytes).text,
	       trace->format);
	printf("%7s %10s  %-13s %12s %10s%s%s\n", "size", "blocks", "policy", "misses", "hit ratio",
	       report->has_gap ? "  gap closed" : "", report->has_latency ? "  mean latency" : "");
	for (unsigned int size = 0; size < report->options->nr_sizes; size++) {
		if (size && report->options->nr_policies > 1)
			putchar('\n');
		for (unsigned int policy = 0; policy < report->options->nr_policies; policy++)
			print_table_row(report, make_row(report, policy, size));
	}
}

static void print_csv_row(const struct report *report, struct row row)
{
	printf("%s,%llu,%llu,%llu,%.2f", row.policy, row.blocks, row.accesses, row.misses,
	       row.hit_ratio);
	if (report->options->gap && isnan(row.gap_closed))
		putchar(',');
	else if (report->options->gap)
		printf(",%.2f", row.gap_closed);
	if (report->has_latency)
		printf(",%.1f", row.latency_ns);
	putchar('\n');
}

/* Scripts count on the five columns, so only an option adds one. */
static void print_csv(const struct report *report)
{
	printf("policy,cache_blocks,accesses,misses,hit_ratio%s%s\n",
	       report->options->gap ? ",gap_closed" : "",
	       report->has_latency ? ",mean_latency_ns" : "");
	for (unsigned int policy = 0; policy < report->options->nr_policies; policy++)
		for (unsigned int size = 0; size < report->options->nr_sizes; size++)
			print_csv_row(report, make_row(report, policy, size));
}

static void print_json_row(const struct report *report, struct row row)
{
	printf("    {\"policy\": \"%s\", \"cache_blocks\": %llu, \"cache_bytes\": %llu", row.policy,
	       row.blocks, row.bytes);
	printf(", \"shards\": %u, \"aging_interval\": %llu", row.shards, row.aging_interval);
	printf(", \"accesses\": %llu, \"misses\": %llu, \"hit_ratio\": %.2f", row.accesses,
	       row.misses, row.hit_ratio);
	if (report->has_gap && isnan(row.gap_closed))
		printf(", \"gap_closed\": null");
	else if (report->has_gap)
		printf(", \"gap_closed\": %.2f", row.gap_closed);
	if (report->has_latency)
		printf(", \"mean_latency_ns\": %.1f", row.latency_ns);
	putchar('}');
}

static void print_json(const struct report *report)
{
	report_json_start(report->options, report->results);
	for (unsigned int policy = 0; policy < report->options->nr_policies; policy++) {
		for (unsigned int size = 0; size < report->options->nr_sizes; size++) {
			puts(policy || size ? "," : "");
			print_json_row(report, make_row(report, policy, size));
		}
	}
	puts("\n  ]\n}");
}

void report(const struct options *options, const struct results *results)
{
	struct report report = { .options = options, .results = results };

	report.lru = find_policy(&report, &rc_lru_ops);
	report.opt = find_policy(&report, &opt_ops);
	report.has_gap = report.lru && report.opt;
	report.has_latency = options->hit_ns >= 0;

	if (options->output == OUTPUT_CSV)
		print_csv(&report);
	else if (options->output == OUTPUT_JSON)
		print_json(&report);
	else
		print_table(&report);
}

static void print_estimates(const struct point *point)
{
	for (unsigned int i = 0; i < RC_NR_ESTIMATES; i++) {
		printf("%s,%llu,by_%s/%s,", point->config.ops->name,
		       (unsigned long long)point->config.blocks,
		       rc_policy_name(i) ? "policy" : "size",
		       rc_policy_name(i) ?: rc_shadow_size_name(i - RC_ESTIMATE_OF_SIZE(0)));
		if (point->estimates[i] < 0)
			puts("not enough samples");
		else
			printf("%.2f\n", point->estimates[i] / 100.0);
	}
}

void report_estimates(const struct options *options, const struct results *results)
{
	puts("policy,cache_blocks,estimate,hit_ratio");
	for (unsigned int policy = 0; policy < options->nr_policies; policy++)
		for (unsigned int size = 0; size < options->nr_sizes; size++)
			if (options->policies[policy] != &opt_ops)
				print_estimates(&results->points[policy][size]);
}
