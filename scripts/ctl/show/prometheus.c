// SPDX-License-Identifier: GPL-2.0
/* Prometheus's text format: a metric for each number in sysfs, and its twin in base units. */
#include <stdlib.h>
#include <string.h>

#include "cache/cache.h"
#include "show/metrics.h"
#include "show/show.h"

static void print_label(const char *before, const char *label, const char *value)
{
	struct text safe = printable(value);

	printf("%s%s=\"", before, label);
	for (const char *letter = safe.text; *letter; letter++)
		printf("%s%c", strchr("\"\\", *letter) ? "\\" : "", *letter);
	putchar('"');
}

static void print_header(const char *metric, const char *type, const char *help)
{
	printf("# HELP %s %s\n", metric, help);
	printf("# TYPE %s %s\n", metric, type);
}

/* Leaves the braces open for more labels. */
static void begin_sample(const char *metric, const struct blockdev *cache)
{
	fputs(metric, stdout);
	print_label("{", "name", cache->dm_name);
}

static void print_info(const struct blockdev_list *caches)
{
	print_header("ramcache_info", "gauge",
		     "Always 1; the labels give the cache's device, origin, mode and policy.");
	for (int i = 0; i < caches->count; i++) {
		const struct blockdev *cache = &caches->item[i];

		begin_sample("ramcache_info", cache);
		print_label(",", "device", cache->node);
		print_label(",", "origin", cache_origin(cache).text);
		print_label(",", "mode", cache_read(cache, ".", "mode").text);
		print_label(",", "policy", cache_read(cache, ".", "policy").text);
		print_label(",", "active_policy", cache_read(cache, ".", "active_policy").text);
		puts("} 1");
	}
}

static void print_states(const struct blockdev_list *caches)
{
	if (!*cache_origin_state(caches->item).text)
		return;
	print_header("ramcache_origin_state", "gauge",
		     "Always 1; the label gives the origin's state: ok, failing, gone or changed.");
	for (int i = 0; i < caches->count; i++) {
		begin_sample("ramcache_origin_state", &caches->item[i]);
		print_label(",", "state", cache_origin_state(&caches->item[i]).text);
		puts("} 1");
	}
}

/* Ends a sample. A figure that needs no scaling keeps all its digits. */
static void print_value(const struct metric *metric, const char *value)
{
	if (metric->scale == 1)
		printf("} %s\n", value);
	else
		printf("} %.15g\n", strtod(value, NULL) * metric->scale);
}

static void print_file(const struct blockdev_list *caches, const char *folder, const char *file,
		       const struct metric *metric)
{
	print_header(metric->name.text, metric->is_counter ? "counter" : "gauge",
		     metric->help.text);
	for (int i = 0; i < caches->count; i++) {
		struct text value = cache_read(&caches->item[i], folder, file);

		if (is_number(value.text)) {
			begin_sample(metric->name.text, &caches->item[i]);
			print_value(metric, value.text);
		}
	}
}

/* All caches have the same files. */
static void print_folder(const struct blockdev_list *caches, const char *folder,
			 int (*describe)(const char *file, struct metric metrics[2]))
{
	struct folder files = cache_list_folder(caches->item, folder);
	struct metric metrics[2];

	for (int i = 0; i < files.count; i++) {
		const char *file = files.entry[i]->d_name;

		if (!is_number(cache_read(caches->item, folder, file).text))
			continue;
		for (int j = 0, count = describe(file, metrics); j < count; j++)
			print_file(caches, folder, file, &metrics[j]);
	}
	folder_free(&files);
}

static void print_estimates(const struct blockdev_list *caches, const char *folder,
			    const char *label, const struct metric *metric)
{
	struct folder files = cache_list_folder(caches->item, folder);

	print_header(metric->name.text, "gauge", metric->help.text);
	for (int i = 0; i < caches->count; i++) {
		for (int j = 0; j < files.count; j++) {
			const char *file = files.entry[j]->d_name;
			struct text value = cache_read(&caches->item[i], folder, file);

			if (!is_number(value.text))
				continue;
			begin_sample(metric->name.text, &caches->item[i]);
			print_label(",", label, file);
			print_value(metric, value.text);
		}
	}
	folder_free(&files);
}

/* @kind is by_size or by_policy, and @label says which size or policy. */
static void print_kind(const struct blockdev_list *caches, const char *kind, const char *label,
		       const char *condition)
{
	static const struct {
		const char *name, *folder, *window, *unit;
		double scale;
	} forms[] = {
		{ "hit_ratio", "estimates", "since the last reset", "in percent", 1 },
		{ "hit_fraction", "estimates", "since the last reset", "from 0 to 1", 0.01 },
		{ "recent_hit_fraction", "recent", "over the recent reads", "from 0 to 1", 0.01 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		struct metric metric = { .scale = forms[i].scale };
		char folder[32];

		if (!strcmp(forms[i].folder, "recent") && !cache_has_recent(caches->item))
			continue;
		sprintf(folder, "%s/%s", forms[i].folder, kind);
		metric.name = formatted("ramcache_%s_%s", forms[i].name, kind);
		metric.help = formatted("Estimated hit ratio %s, %s, %s.", condition,
					forms[i].window, forms[i].unit);
		print_estimates(caches, folder, label, &metric);
	}
}

void prometheus_print(const struct blockdev_list *caches)
{
	static const struct metric recent = {
		.name.text = "ramcache_recent_hit_fraction",
		.help.text = "Share of the recently read blocks that were cached, from 0 to 1.",
		.scale = 0.01,
	};

	if (!caches->count)
		return;
	print_info(caches);
	print_states(caches);
	print_folder(caches, ".", metrics_of_setting);
	print_folder(caches, "stats", metrics_of_counter);
	if (cache_has_recent(caches->item))
		print_file(caches, "recent", "hit_ratio", &recent);
	print_kind(caches, "by_size", "percent", "at that percentage of the cache's size");
	print_kind(caches, "by_policy", "policy", "under that policy");
}
