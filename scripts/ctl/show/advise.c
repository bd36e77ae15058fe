// SPDX-License-Identifier: GPL-2.0
/* ramcachectl advise: the kernel's estimates in plain words. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/compression.h"
#include "lib/options.h"
#include "show/comparison.h"
#include "show/report.h"
#include "show/show.h"

static void print_gain(const struct choice *from, const struct choice *to)
{
	printf("would raise the hit ratio from %.1f%% to %.1f%%,\n", from->ratio, to->ratio);
	printf("  and spare the origin %.0f%% of its reads.\n",
	       100 * (to->ratio - from->ratio) / (100 - from->ratio));
}

/* An odd name is avoided, so that the line can be pasted into a shell. */
static void print_command(const struct comparison *all, const struct blockdev *cache)
{
	struct text unused;

	printf("    ramcachectl set %s%s %s=%s\n",
	       spec_check_name(cache->dm_name, &unused) ? "/dev/" : "",
	       spec_check_name(cache->dm_name, &unused) ? cache->node : cache->dm_name,
	       all->setting, all->advised->value);
}

static void explain_size(const struct comparison *all, const struct blockdev *cache)
{
	const struct choice *now = all->current, *advised = all->advised;
	const struct choice *largest = &all->choice[all->count - 1];

	if (advised > now) {
		printf("  Growing to %s ", size_rounded(advised->bytes).text);
		print_gain(now, advised);
	} else if (advised < now) {
		printf("  Shrinking to %s would free up to %s, ", size_rounded(advised->bytes).text,
		       size_rounded(now->bytes - advised->bytes).text);
		printf("and hit %.1f%% in place of %.1f%%.\n", advised->ratio, now->ratio);
	} else if (is_worthwhile(now, largest)) {
		printf("  This machine lacks the RAM, but %s ", size_rounded(largest->bytes).text);
		print_gain(now, largest);
	} else {
		printf("  Keep the size: it gives %.1f%%", now->ratio);
		if (now > all->choice)
			printf(", %s would give %.1f%%", size_rounded(now[-1].bytes).text,
			       now[-1].ratio);
		if (now < largest)
			printf(", and %s would give %.1f%%", size_rounded(largest->bytes).text,
			       largest->ratio);
		puts(".");
	}
	if (advised != now)
		print_command(all, cache);
}

static void explain_policy(const struct comparison *all, const struct blockdev *cache)
{
	if (cache_is_automatic(cache)) {
		printf("  Keep the policy: auto switches by itself, and has chosen %s.\n",
		       all->current->value);
	} else if (all->advised == all->current) {
		puts("  Keep the policy: no other would do much better.");
	} else {
		printf("  %s policy %s ",
		       compression_is_on(cache) ? "Leaving compression aside, the" : "The",
		       all->advised->value);
		print_gain(all->current, all->advised);
		print_command(all, cache);
	}
}

static void explain_compression(const struct comparison *all, const struct blockdev *cache)
{
	const struct choice *none = all->choice, *choice;

	if (compression_is_on(cache)) {
		printf("  With %s the cache holds about %s, and gives %.1f%% in place of %.1f%%.\n",
		       all->current->value, size_rounded(all->current->bytes).text,
		       all->current->ratio, none->ratio);
		if (all->current->loses_time) {
			puts("  But decompressing takes longer than this origin would.");
			print_command(all, cache);
		}
		return;
	}
	if (all->count == 1 && geteuid() && !options.sysroot)
		puts("  Run this as root to see what compression would bring.");

	for (choice = none + 1; choice < all->choice + all->count; choice++) {
		printf("  Compressing with %s, to hold about %s, ", choice->value,
		       size_rounded(choice->bytes).text);
		if (choice == all->advised) {
			print_gain(none, choice);
			print_command(all, cache);
		} else {
			printf("would give %.1f%%.\n", choice->ratio);
			if (choice->loses_time)
				puts("  But decompressing would take longer than this origin.");
		}
	}
}

/* Says nothing of a module that is too old to count these. */
static void explain_waits(const struct blockdev *cache)
{
	__u64 requests = counter(cache, "read_requests");
	__u64 fetched = cache_bytes(cache, "prefetch_blocks");
	__u64 used = cache_bytes(cache, "prefetch_hits");

	if (!requests)
		return;
	printf("  %.1f%% of read requests have waited for the origin.\n",
	       100.0 * counter(cache, "read_requests_waited") / requests);
	if (fetched)
		printf("  Prefetching has brought %s that was then read, and %s that was not.\n",
		       size_rounded(used).text,
		       size_rounded(fetched > used ? fetched - used : 0).text);
	else if (cache_number(cache, ".", "prefetch") && cache_number(cache, ".", "readahead_kb"))
		puts("  Prefetching has found nothing worth fetching, or the origin had no room.");
	else
		puts("  Prefetching is off; it needs prefetch=1 and a readahead_kb above 0.");
}

static void explain(const struct blockdev *cache, const struct comparisons *all)
{
	struct text lately = cache_read(cache, "recent", "hit_ratio");

	printf("%s: %s with policy %s; %s%% of reads have hit", printable(cache->dm_name).text,
	       size_rounded(cache_number(cache, ".", "cache_size")).text,
	       cache_read(cache, ".", "policy").text, cache_read(cache, "stats", "hit_ratio").text);
	if (is_number(lately.text))
		printf(", and %s%% lately", lately.text);
	puts(".");
	explain_waits(cache);

	if (!strcmp(cache_read(cache, "estimates/by_size", "100").text, "off")) {
		puts("  Estimates are off. Set keep_estimates=1, and ask again later.");
		return;
	}
	printf("Estimated from %s:\n",
	       cache_has_recent(cache) ? "recent reads" : "the reads since the last reset");
	if (all->sizes.current)
		explain_size(&all->sizes, cache);
	else if (all->sizes_are_stale)
		puts("  The estimates by size predate this policy. Run \"ramcachectl reset\".");
	else
		puts("  There are too few samples to judge the size. Ask again after more reads.");
	if (all->policies.current)
		explain_policy(&all->policies, cache);
	else
		puts("  There is no estimate for this policy yet to compare others with.");
	if (all->compressors.current)
		explain_compression(&all->compressors, cache);
}

static void add_rows(struct report *report, const struct blockdev *cache,
		     const struct comparison *all)
{
	for (int i = 0; i < all->count; i++) {
		const struct choice *choice = &all->choice[i];

		report_row(report);
		report_text(report, "name", cache->dm_name);
		report_text(report, "setting", all->setting);
		report_text(report, "value", choice->value);
		report_number(report, "hit_ratio", formatted("%.2f", choice->ratio).text);
		report_flag(report, "current", choice == all->current);
		report_flag(report, "advised", choice == all->advised);
	}
}

int run_advise(char **args)
{
	struct blockdev_list caches;
	struct comparisons all;
	struct report report;

	if (cache_select(&caches, args))
		return -1;
	report_begin(&report, "estimates");
	for (int i = 0; i < caches.count; i++) {
		compare_settings(&all, &caches.item[i]);
		if (options.json) {
			add_rows(&report, &caches.item[i], &all.sizes);
			add_rows(&report, &caches.item[i], &all.policies);
			add_rows(&report, &caches.item[i], &all.compressors);
		} else {
			explain(&caches.item[i], &all);
		}
	}
	free(caches.item);
	return report_end(&report);
}
