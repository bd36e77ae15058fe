// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "cache/cache.h"
#include "cache/compression.h"
#include "show/comparison.h"

/* In points of hit ratio. The estimates come from a sample, so less than this is noise. */
#define NOISE		1.0
#define PLAIN_GAIN	5.0

/* A smaller gain still counts if it spares the origin this share of its reads. */
#define MISSES_SPARED	0.1

static void gather(struct comparison *all, const struct blockdev *cache, const char *kind,
		   const char *current, __u64 cache_size)
{
	struct folder files;
	char folder[32];

	sprintf(folder, "%s/%s", cache_has_recent(cache) ? "recent" : "estimates", kind);
	files = cache_list_folder(cache, folder);
	for (int i = 0; i < files.count && all->count < MAX_CHOICES; i++) {
		const char *file = files.entry[i]->d_name;
		struct text estimate = cache_read(cache, folder, file);
		struct choice *choice = &all->choice[all->count];

		choice->ratio = strtod(estimate.text, NULL);
		choice->bytes = cache_size * strtoull(file, NULL, 10) / 100;
		if (!is_number(estimate.text) || (cache_size && choice->bytes < MIN_CACHE_SIZE))
			continue;
		copy_text(choice->value, sizeof(choice->value),
			  cache_size ? size_exact(choice->bytes).text : file);
		if (!strcmp(file, current))
			all->current = choice;
		all->count++;
	}
	folder_free(&files);
}

bool is_worthwhile(const struct choice *from, const struct choice *to)
{
	double gain = to->ratio - from->ratio;

	return gain >= PLAIN_GAIN || (gain >= NOISE && gain >= MISSES_SPARED * (100 - from->ratio));
}

/* On the straight line between the two nearest @sizes. Beyond the ends, that of the end. */
static double ratio_at(const struct comparison *sizes, __u64 bytes)
{
	const struct choice *below = sizes->choice, *last = below + sizes->count - 1;

	while (below < last && below[1].bytes <= bytes)
		below++;
	if (below == last || bytes <= below->bytes)
		return below->ratio;
	return below->ratio + (below[1].ratio - below->ratio) * (bytes - below->bytes) /
			      (below[1].bytes - below->bytes);
}

/* The estimates are of caches without compression; each holds @gain times as much with it. */
static void allow_for_compression(struct comparison *sizes, double gain)
{
	const struct comparison plain = *sizes;

	for (int i = 0; i < sizes->count; i++)
		sizes->choice[i].ratio = ratio_at(&plain, plain.choice[i].bytes * gain);
}

static struct choice *add_compressor(struct comparison *all, const struct comparison *sizes,
				     const char *name, double gain)
{
	struct choice *choice = &all->choice[all->count++];

	copy_text(choice->value, sizeof(choice->value), name);
	choice->bytes = sizes->current->bytes * gain;
	choice->ratio = ratio_at(sizes, choice->bytes);
	return choice;
}

/* Per block; 0 is unknown. */
static double miss_ns(const struct blockdev *cache)
{
	double blocks = counter(cache, "read_misses") + counter(cache, "read_bypassed");

	return blocks ? counter(cache, "read_requests_waited") / blocks *
			counter(cache, "miss_latency_ns") : 0;
}

/* The hits that the smallest size would not have are taken to be on compressed blocks. */
static bool loses_time(const struct choice *choice, const struct blockdev *cache,
		       const struct comparison *sizes, double block_ns)
{
	return miss_ns(cache) && block_ns && choice->ratio > sizes->current->ratio &&
	       (choice->ratio - sizes->choice[0].ratio) * block_ns >
	       (choice->ratio - sizes->current->ratio) * miss_ns(cache);
}

static void compare_compressors(struct comparison *all, const struct blockdev *cache,
				const struct comparison *sizes)
{
	/* The fastest first, so that a slower one must earn its time. */
	static const char *const names[] = { "lz4", "zstd" };
	struct compression_sample sample;
	struct choice *choice;

	all->current = add_compressor(all, sizes, "none", 1);
	all->advised = all->current;
	if (compression_is_on(cache)) {
		choice = add_compressor(all, sizes, cache_read(cache, ".", "compress").text,
					compression_present_gain(cache));
		choice->loses_time = compression_sample(cache, choice->value, &sample) &&
				     loses_time(choice, cache, sizes, sample.block_ns);
		all->current = choice;
		if (!choice->loses_time)
			all->advised = choice;
		return;
	}

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!compression_sample(cache, names[i], &sample))
			continue;
		choice = add_compressor(all, sizes, names[i], sample.gain);
		choice->loses_time = loses_time(choice, cache, sizes, sample.block_ns);
		if (!choice->loses_time && is_worthwhile(all->advised, choice))
			all->advised = choice;
	}
}

static void choose_size(struct comparison *all, const struct blockdev *cache)
{
	const struct choice *choice, *best = all->current;

	/* They are in rising order, and each step up must earn its RAM. */
	for (choice = best + 1; choice < all->choice + all->count; choice++)
		if (choice->bytes < size_of_ram() && is_worthwhile(best, choice))
			best = choice;
	for (choice = all->choice; best == all->current && choice < best; choice++)
		if (best->ratio - choice->ratio < NOISE && !is_worthwhile(choice, best) &&
		    choice->bytes >= cache_number(cache, ".", "min_size"))
			best = choice;
	all->advised = best;
}

static void choose_policy(struct comparison *all, const struct blockdev *cache)
{
	const struct choice *choice, *best = all->current;

	for (choice = all->choice; choice < all->choice + all->count; choice++)
		if (choice->ratio > best->ratio)
			best = choice;
	if (!is_worthwhile(all->current, best) || cache_is_automatic(cache))
		best = all->current;
	all->advised = best;
}

/* The sizes and the policies each estimate the cache as it is, but one figure is shown. */
static void reconcile(struct comparisons *all, const struct blockdev *cache)
{
	struct comparison *sizes = &all->sizes, *policies = &all->policies;
	double difference = sizes->current->ratio - policies->current->ratio;

	all->sizes_are_stale = !cache_has_recent(cache) &&
			       (difference > NOISE || difference < -NOISE);
	if (all->sizes_are_stale)
		*sizes = (struct comparison) {};
	else
		policies->choice[policies->current - policies->choice].ratio += difference;
}

void compare_settings(struct comparisons *all, const struct blockdev *cache)
{
	*all = (struct comparisons) {
		.sizes.setting = "cache_size",
		.policies.setting = "policy",
		.compressors.setting = "compress",
	};
	gather(&all->sizes, cache, "by_size", "100", cache_number(cache, ".", "cache_size"));
	gather(&all->policies, cache, "by_policy", cache_read(cache, ".", "active_policy").text, 0);
	if (all->sizes.current && all->policies.current)
		reconcile(all, cache);

	if (all->policies.current)
		choose_policy(&all->policies, cache);
	if (!all->sizes.current)
		return;
	if (cache_has_setting(cache, "compress"))
		compare_compressors(&all->compressors, cache, &all->sizes);
	if (compression_is_on(cache))
		allow_for_compression(&all->sizes, compression_present_gain(cache));
	choose_size(&all->sizes, cache);
}
