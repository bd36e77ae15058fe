// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <stdio.h>

#include "lib/units.h"
#include "report.h"

#define TABLE	BIT(OUTPUT_TABLE)
#define CSV	BIT(OUTPUT_CSV)
#define JSON	BIT(OUTPUT_JSON)
#define ALL	(TABLE | CSV | JSON)

enum cell_type { NAME, COUNT, BYTES, PERCENT, ROUGH_PERCENT, NANOSECONDS };

struct cell {
	unsigned int outputs;	/* that have this column */
	const char *key;	/* in CSV and JSON */
	const char *heading;	/* in the table */
	int width;		/* in the table; libsmartcols keeps no fixed widths */
	enum cell_type type;
	unsigned long long count;
	double real;		/* NaN if there is no such figure */
	const char *name;
};

struct report {
	const struct options *options;
	const struct results *results;
	const struct point *lru, *opt;	/* by size; NULL if not run */
};

static const struct point *find_policy(const struct report *report, const struct rc_policy_ops *ops)
{
	for (unsigned int i = 0; i < report->options->nr_policies; i++)
		if (report->options->policies[i] == ops)
			return report->results->points[i];
	return NULL;
}

/* In percent, or NaN if there is no gap. */
static double gap_closed(const struct report *report, unsigned int size, u64 misses)
{
	double lru;

	if (!report->lru || !report->opt || report->lru[size].misses <= report->opt[size].misses)
		return NAN;
	lru = report->lru[size].misses;
	return 100 * (lru - misses) / (lru - report->opt[size].misses);
}

static struct quantity format_cell(const struct cell *cell, enum output output)
{
	static const char *const missing[] = {
		[OUTPUT_TABLE] = "-", [OUTPUT_CSV] = "", [OUTPUT_JSON] = "null",
	};
	bool table = output == OUTPUT_TABLE;
	struct quantity out;

	if (table && cell->type == BYTES)
		return format_bytes(cell->count);
	if (table && cell->type == NANOSECONDS)
		return format_time(cell->real);

	if (cell->type == NAME)
		snprintf(out.text, sizeof(out.text), output == OUTPUT_JSON ? "\"%s\"" : "%s",
			 cell->name);
	else if (cell->type == COUNT || cell->type == BYTES)
		snprintf(out.text, sizeof(out.text), "%llu", cell->count);
	else if (isnan(cell->real))
		snprintf(out.text, sizeof(out.text), "%s", missing[output]);
	else if (cell->type == NANOSECONDS || (table && cell->type == ROUGH_PERCENT))
		snprintf(out.text, sizeof(out.text), "%.1f%s", cell->real, table ? "%" : "");
	else
		snprintf(out.text, sizeof(out.text), "%.2f%s", cell->real, table ? "%" : "");
	return out;
}

static void print_cells(const struct cell *cells, size_t count, enum output output, bool headings)
{
	const char *separator = output == OUTPUT_JSON ? "    {" : "";

	for (const struct cell *cell = cells; cell < cells + count; cell++) {
		struct quantity value = format_cell(cell, output);

		if (!(cell->outputs & BIT(output)))
			continue;
		fputs(separator, stdout);
		separator = output == OUTPUT_JSON ? ", " : output == OUTPUT_CSV ? "," : " ";
		if (output == OUTPUT_JSON)
			printf("\"%s\": %s", cell->key, value.text);
		else if (output == OUTPUT_CSV)
			fputs(headings ? cell->key : value.text, stdout);
		else
			printf(cell->type == NAME ? " %-*s" : "%*s", cell->width,
			       headings ? cell->heading : value.text);
	}
	putchar(output == OUTPUT_JSON ? '}' : '\n');
}

/* Scripts count on the columns of the CSV, so only an option adds one there. */
static void print_line(const struct report *report, unsigned int policy, unsigned int size,
		       bool headings)
{
	const struct options *options = report->options;
	const struct point *point = &report->results->points[policy][size];
	const struct cache_config *config = &point->config;
	const struct traffic *traffic = &point->traffic;
	u64 bytes = config->blocks * options->block_bytes;
	u64 accesses = report->results->trace.accesses;
	double miss_ratio = (double)point->misses / accesses;
	unsigned int requests = options->requests ? ALL : 0, hits = ALL & ~requests;
	unsigned int gap = !report->lru || !report->opt ? 0 : options->gap ? hits : hits & ~CSV;
	unsigned int times = options->times ? ALL : 0;
	double time_ns = config->ops == &opt_ops ? NAN : traffic->time_ns;
	const struct cell cells[] = {
		{ TABLE, NULL, "size", 7, BYTES, bytes },
		{ hits & TABLE, NULL, "blocks", 10, COUNT, config->blocks },
		{ ALL, "policy", "policy", 13, NAME, .name = config->ops->name },
		{ CSV | JSON, "cache_blocks", NULL, 0, COUNT, config->blocks },

		{ hits & JSON, "cache_bytes", NULL, 0, BYTES, bytes },
		{ hits & JSON, "shards", NULL, 0, COUNT, config->shards },
		{ hits & JSON, "aging_interval", NULL, 0, COUNT, config->aging_interval },
		{ hits & ~TABLE, "accesses", NULL, 0, COUNT, accesses },
		{ hits, "misses", "misses", 12, COUNT, point->misses },
		{ hits, "hit_ratio", "hit ratio", 10, PERCENT, .real = 100 * (1 - miss_ratio) },
		{ gap, "gap_closed", "gap closed", 11, ROUGH_PERCENT,
		  .real = gap_closed(report, size, point->misses) },
		{ options->hit_ns < 0 ? 0 : hits, "mean_latency_ns", "mean latency", 13,
		  NANOSECONDS,
		  .real = (1 - miss_ratio) * options->hit_ns + miss_ratio * options->miss_ns },

		{ requests & ~TABLE, "reads", NULL, 0, COUNT, traffic->reads },
		{ requests, "reads_waited", "waited", 10, COUNT, traffic->reads_waited },
		{ requests & TABLE, NULL, "share", 7, PERCENT,
		  .real = 100.0 * traffic->reads_waited / (traffic->reads ?: 1) },
		{ requests, "origin_requests", "origin reads", 12, COUNT,
		  traffic->origin_requests },
		{ requests, "origin_bytes", "origin bytes", 12, BYTES, traffic->origin_bytes },
		{ requests & ~CSV, "prefetch_blocks", "prefetched", 10, COUNT,
		  traffic->prefetch_blocks },
		{ requests & ~CSV, "prefetch_hits", "used", 10, COUNT, traffic->prefetch_hits },
		{ requests & ~CSV, "history_bytes", "history", 8, BYTES, traffic->history_bytes },
		{ times, "time_ns", "time", 9, NANOSECONDS, .real = time_ns },
		{ times & ~TABLE, "uncached_time_ns", NULL, 0, NANOSECONDS,
		  .real = report->results->bare.time_ns },
		{ times & TABLE, NULL, "of uncached", 12, ROUGH_PERCENT,
		  .real = 100 * time_ns / report->results->bare.time_ns },
	};

	print_cells(cells, ARRAY_SIZE(cells), options->output, headings);
}

/* Grouped by size, which is how policies are compared. */
static void print_table(const struct report *report)
{
	const struct options *options = report->options;
	const struct trace_summary *trace = &report->results->trace;
	unsigned long long reads = report->results->points[0][0].traffic.reads;

	if (options->requests)
		printf("%llu read%s", reads, reads == 1 ? "" : "s");
	else
		printf("%llu access%s to %s blocks", trace->accesses,
		       trace->accesses == 1 ? "" : "es", format_bytes(options->block_bytes).text);
	printf("; format: %s\n\n", trace->format);
	print_line(report, 0, 0, true);
	for (unsigned int size = 0; size < options->nr_sizes; size++) {
		if (size && options->nr_policies > 1)
			putchar('\n');
		for (unsigned int policy = 0; policy < options->nr_policies; policy++)
			print_line(report, policy, size, false);
	}
}

void report(const struct options *options, const struct results *results)
{
	struct report report = { .options = options, .results = results };
	bool json = options->output == OUTPUT_JSON;

	report.lru = find_policy(&report, &rc_lru_ops);
	report.opt = find_policy(&report, &opt_ops);
	if (options->output == OUTPUT_TABLE) {
		print_table(&report);
		return;
	}

	if (json)
		report_json_start(options, results);
	else
		print_line(&report, 0, 0, true);
	for (unsigned int policy = 0; policy < options->nr_policies; policy++) {
		for (unsigned int size = 0; size < options->nr_sizes; size++) {
			if (json)
				puts(policy || size ? "," : "");
			print_line(&report, policy, size, false);
		}
	}
	if (json)
		puts("\n  ]\n}");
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
