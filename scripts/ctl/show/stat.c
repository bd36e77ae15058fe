// SPDX-License-Identifier: GPL-2.0
/* ramcachectl stat: like iostat, totals first and then the rates of each interval. */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "cache/cache.h"
#include "lib/options.h"
#include "meter.h"
#include "show/report.h"
#include "show/show.h"

#define MIN_INTERVAL	0.01
#define MAX_INTERVAL	86400

enum {
	HITS, READS, WRITES, EVICTIONS, WRITTEN_BACK, ERRORS, REQUESTS, WAITED, PREFETCHED,
	PREFETCH_HITS, NR_FIGURES
};

struct sample {
	char name[sizeof(((struct blockdev *)0)->dm_name)];
	__u64 figure[NR_FIGURES];
	struct request_times device, origin;
};

struct samples {
	double time;
	int count;
	struct sample *item;
};

static void take_sample(struct sample *sample, const struct blockdev *cache)
{
	__u64 *figure = sample->figure;

	copy_text(sample->name, sizeof(sample->name), cache->dm_name);
	figure[HITS] = counter(cache, "read_hits");
	figure[READS] = figure[HITS] + counter(cache, "read_misses") +
			counter(cache, "read_bypassed");
	figure[WRITES] = counter(cache, "write_hits") + counter(cache, "write_misses") +
			 counter(cache, "write_bypassed");
	figure[EVICTIONS] = counter(cache, "evictions");
	figure[WRITTEN_BACK] = counter(cache, "written_back");
	figure[ERRORS] = counter(cache, "origin_errors");
	figure[REQUESTS] = counter(cache, "read_requests");
	figure[WAITED] = counter(cache, "read_requests_waited");
	figure[PREFETCHED] = counter(cache, "prefetch_blocks");
	figure[PREFETCH_HITS] = counter(cache, "prefetch_hits");
	sample->device = request_times_of(cache);
	sample->origin = origin_request_times(cache);
}

/* A cache that is new, or whose counters were reset, counts from zero. */
static void subtract_figures(struct sample *now, const struct sample *then)
{
	for (int id = 0; id < NR_FIGURES; id++)
		if (now->figure[id] < then->figure[id])
			return;
	for (int id = 0; id < NR_FIGURES; id++)
		now->figure[id] -= then->figure[id];
}

static struct sample growth(struct sample now, const struct samples *earlier)
{
	for (int i = 0; i < earlier->count; i++) {
		const struct sample *then = &earlier->item[i];

		if (strcmp(then->name, now.name))
			continue;
		subtract_figures(&now, then);
		now.device = request_times_since(now.device, then->device);
		now.origin = request_times_since(now.origin, then->origin);
	}
	return now;
}

/* A total if @seconds is 0. */
static void add_flow(struct report *report, const char *name, __u64 blocks, double seconds)
{
	report_size(report, formatted("%s%s", name, seconds ? "/s" : "").text,
		    blocks * getpagesize() / (seconds ?: 1));
}

static void add_percent(struct report *report, const char *heading, __u64 part, __u64 whole)
{
	report_number(report, heading, whole ? formatted("%.2f", 100.0 * part / whole).text : "");
}

static void add_requests(struct report *report, const char *name, __u64 count, double seconds)
{
	report_number(report, formatted("%s%s", name, seconds ? "/s" : "").text,
		      formatted("%.*f", seconds != 0, count / (seconds ?: 1)).text);
}

static void add_latency(struct report *report, const char *heading, __u64 ms, __u64 requests)
{
	report_number(report, heading,
		      requests ? formatted("%.3f", (double)ms / requests).text : "");
}

static void add_extended(struct report *report, const struct sample *sample, double seconds)
{
	add_requests(report, "reads", sample->device.reads, seconds);
	add_requests(report, "writes", sample->device.writes, seconds);
	add_latency(report, "read_ms", sample->device.read_ms, sample->device.reads);
	add_latency(report, "write_ms", sample->device.write_ms, sample->device.writes);
	add_latency(report, "origin_ms", sample->origin.read_ms, sample->origin.reads);
}

static void add_figures(struct report *report, const struct blockdev *cache, struct sample sample,
			double seconds)
{
	const __u64 *figure = sample.figure;
	/* What is read now may have been prefetched in an earlier interval. */
	__u64 used = MIN(figure[PREFETCH_HITS], figure[PREFETCHED]);

	add_flow(report, "read", figure[READS], seconds);
	add_percent(report, "hit%", figure[HITS], figure[READS]);
	add_flow(report, "write", figure[WRITES], seconds);
	add_flow(report, "writeback", figure[WRITTEN_BACK], seconds);
	add_flow(report, "evict", figure[EVICTIONS], seconds);
	report_size(report, "used", cache_bytes(cache, "cached_blocks"));
	report_size(report, "dirty", cache_bytes(cache, "dirty_blocks"));
	report_count(report, "errors", figure[ERRORS]);
	add_percent(report, "wait%", figure[WAITED], figure[REQUESTS]);
	add_flow(report, "prefetch", figure[PREFETCHED], seconds);
	add_flow(report, "unused", figure[PREFETCHED] - used, seconds);
	if (options.extended)
		add_extended(report, &sample, seconds);
}

static void add_counters(struct report *report, const struct blockdev *cache)
{
	struct folder counters = cache_list_folder(cache, "stats");

	for (int i = 0; i < counters.count; i++) {
		const char *name = counters.entry[i]->d_name;

		report_number(report, name, cache_read(cache, "stats", name).text);
	}
	folder_free(&counters);
}

static void add_request_totals(struct report *report, const struct sample *sample)
{
	report_count(report, "device_reads", sample->device.reads);
	report_count(report, "device_read_ms", sample->device.read_ms);
	report_count(report, "device_writes", sample->device.writes);
	report_count(report, "device_write_ms", sample->device.write_ms);
	report_count(report, "origin_reads", sample->origin.reads);
	report_count(report, "origin_read_ms", sample->origin.read_ms);
}

static void add_time(struct report *report, const struct timespec *when)
{
	char text[32];

	strftime(text, sizeof(text), options.json ? "%FT%T%z" : "%T", localtime(&when->tv_sec));
	report_text(report, "time", text);
}

static void add_timestamp(struct report *report, const struct timespec *when)
{
	report_number(report, "timestamp", formatted("%lld.%03ld", (long long)when->tv_sec,
						     when->tv_nsec / 1000000).text);
}

/* Replaces @earlier with the samples that it takes. */
static int print_report(const struct blockdev_list *caches, struct samples *earlier)
{
	struct samples now = { .time = monotonic_us() / 1e6, .count = caches->count };
	struct timespec date;
	struct report report;

	clock_gettime(CLOCK_REALTIME, &date);
	now.item = calloc(now.count + 1, sizeof(*now.item));
	if (!now.item)
		return fail("out of memory");

	report_begin(&report, "caches");
	for (int i = 0; i < now.count; i++) {
		const struct blockdev *cache = &caches->item[i];

		take_sample(&now.item[i], cache);
		report_row(&report);
		if (options.time)
			add_time(&report, &date);
		report_text(&report, "name", cache->dm_name);
		if (!options.json) {
			add_figures(&report, cache, growth(now.item[i], earlier),
				    earlier->item ? now.time - earlier->time : 0);
			continue;
		}
		add_counters(&report, cache);
		add_timestamp(&report, &date);
		if (options.extended)
			add_request_totals(&report, &now.item[i]);
	}
	free(earlier->item);
	*earlier = now;
	return report_end(&report);
}

/* Takes INTERVAL and COUNT off the end of @args. A @count of 0 is no end. */
static int parse_timing(char **args, double *interval, __u64 *count)
{
	while (*args && !is_number(*args))
		args++;
	*count = 1;
	if (!*args)
		return 0;

	*interval = strtod(args[0], NULL);
	*count = args[1] ? strtoull(args[1], NULL, 10) : 0;
	if (*interval < MIN_INTERVAL || *interval > MAX_INTERVAL)
		return misuse("the interval must be from %g to %d seconds", MIN_INTERVAL,
			      MAX_INTERVAL);
	if (args[1] && (!is_number(args[1]) || strchr(args[1], '.') || !*count || args[2]))
		return misuse("only a count of 1 or more may follow the interval");
	*args = NULL;
	return 0;
}

int run_stat(char **args)
{
	struct blockdev_list caches;
	struct samples earlier = {};
	double interval = 0;
	int result = 0;
	__u64 count;

	if (parse_timing(args, &interval, &count))
		return MISUSE;
	if (options.prometheus && (interval || options.json))
		return misuse("--prometheus goes with neither an interval nor --json");
	if (options.prometheus && (options.time || options.extended))
		return misuse("--prometheus goes with neither --time nor --extended");

	while (!result) {
		result = cache_select(&caches, args);
		if (result)
			break;
		if (options.prometheus)
			prometheus_print(&caches);
		else
			result = print_report(&caches, &earlier);
		free(caches.item);
		if (!--count || fflush(stdout))
			break;

		nanosleep(&(struct timespec) { interval, (interval - (long)interval) * 1e9 }, NULL);
		if (!options.json && !options.noheadings)
			putchar('\n');
	}
	free(earlier.item);
	return result;
}
