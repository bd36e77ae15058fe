// SPDX-License-Identifier: GPL-2.0
/* How the trace was understood, for people and as JSON. */
#include "lib/units.h"
#include "report.h"

static const char *plural(u64 count)
{
	return count == 1 ? "" : "s";
}

static unsigned long long distinct_bytes(const struct options *options,
					 const struct results *results)
{
	return results->distinct_blocks * options->block_bytes;
}

static void print_units(FILE *file, const struct trace_summary *trace)
{
	if (!trace->length_unit)
		fprintf(file, "unit: %s, one block a line", format_unit(trace->offset_unit).text);
	else if (trace->length_unit == trace->offset_unit)
		fprintf(file, "unit: %s", format_unit(trace->offset_unit).text);
	else
		fprintf(file, "unit: %s for offsets, %s for lengths",
			format_unit(trace->offset_unit).text, format_unit(trace->length_unit).text);
}

void report_trace(FILE *file, const struct options *options, const struct results *results)
{
	const struct trace_summary *trace = &results->trace;
	unsigned long long reads = trace->requests - trace->writes;

	fprintf(file, "format: %s", trace->format);
	if (*trace->columns)
		fprintf(file, " (%s)", trace->columns);
	if (trace->files > 1)
		fprintf(file, ", merged from %u files", trace->files);
	fputs("; ", file);
	print_units(file, trace);

	fprintf(file, "; %llu request%s", trace->requests, plural(trace->requests));
	if (trace->has_operations)
		fprintf(file, " (%llu read%s, %llu write%s)", reads, plural(reads), trace->writes,
			plural(trace->writes));
	if (trace->volumes > 1)
		fprintf(file, " to %u disks or files", trace->volumes);
	if (trace->skipped)
		fprintf(file, ", %llu other record%s skipped", trace->skipped,
			plural(trace->skipped));

	fprintf(file, "; distinct data: %s%s (%llu block%s)",
		results->distinct_is_exact ? "" : "about ",
		format_bytes(distinct_bytes(options, results)).text, results->distinct_blocks,
		plural(results->distinct_blocks));
	if (trace->lacks_line_end)
		fputs("; the last line has no line end, and may be cut off", file);
	fputc('\n', file);
}

void report_json_start(const struct options *options, const struct results *results)
{
	const struct trace_summary *trace = &results->trace;

	printf("{\n  \"format\": \"%s\",\n  \"block_size\": %u,\n", trace->format,
	       options->block_bytes);
	printf("  \"trace\": {\"offset_unit\": %llu", (unsigned long long)trace->offset_unit);
	if (trace->length_unit)
		printf(", \"length_unit\": %llu", (unsigned long long)trace->length_unit);
	else
		printf(", \"length_unit\": null");
	printf(", \"requests\": %llu", trace->requests);
	if (trace->has_operations)
		printf(", \"reads\": %llu, \"writes\": %llu", trace->requests - trace->writes,
		       trace->writes);
	else
		printf(", \"reads\": null, \"writes\": null");
	printf(", \"skipped\": %llu, \"volumes\": %u, \"files\": %u", trace->skipped,
	       trace->volumes, trace->files);
	printf(", \"distinct_blocks\": %llu, \"distinct_bytes\": %llu, \"distinct_exact\": %s",
	       results->distinct_blocks, distinct_bytes(options, results),
	       results->distinct_is_exact ? "true" : "false");
	printf(", \"warnings\": %u},\n  \"results\": [", trace->nr_warnings);
}
