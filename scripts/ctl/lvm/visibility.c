// SPDX-License-Identifier: GPL-2.0
/*
 * LVM's commands scan devices for themselves, whatever udev says. They must find a cached
 * physical volume on the cache, and not on its origin.
 *
 * While the cache runs, LVM is asked what it sees. Before that, its filters are tried on
 * the names that the two devices are going to have, which also shows what to change.
 */
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "lvm/filter.h"
#include "lvm/lvm.h"

#define ORIGIN_PATTERN "r|^" ORIGIN_LINKS "/|"

enum { GLOBAL, LOCAL, NR_FILTERS };

static const char *const filter_names[NR_FILTERS] = { "global_filter", "filter" };

struct view {
	struct text cache_path;
	struct strings origin_names, cache_names;
	struct strings filter[NR_FILTERS];
	bool changed[NR_FILTERS];
};

struct seen {
	bool origin, cache;
};

/* nftw() passes no context. */
static struct {
	struct view *view;
	dev_t origin;
} walk;

static int add_name(const char *path, const struct stat *unused, int type, struct FTW *position)
{
	struct device_spec spec;
	struct stat status;
	struct text reason;

	/* The links that stand for tags move to the cache. */
	if (!stat(path, &status) && S_ISBLK(status.st_mode) && status.st_rdev == walk.origin &&
	    !device_spec_parse(&spec, path, &reason))
		strings_append(spec.tag ? &walk.view->cache_names : &walk.view->origin_names, path);
	return 0;
}

static void view_load(struct view *view, const struct blockdev *origin, const char *name)
{
	*view = (struct view) { .cache_path = formatted("/dev/mapper/%s", name) };
	walk.view = view;
	walk.origin = origin->number;
	nftw("/dev", add_name, 8, FTW_PHYS | FTW_MOUNT);

	strings_append(&view->origin_names, formatted(ORIGIN_LINKS "/%s", name).text);
	strings_append(&view->cache_names, view->cache_path.text);
	strings_append(&view->cache_names, "/dev/dm-0");
	strings_append(&view->cache_names, formatted("/dev/disk/by-id/dm-name-%s", name).text);
	strings_append(&view->cache_names,
		       formatted("/dev/disk/by-id/dm-uuid-" CACHE_UUID_PREFIX "%s", name).text);
	for (int i = 0; i < NR_FILTERS; i++)
		view->filter[i] = filter_load(filter_names[i]);
}

static void view_free(struct view *view)
{
	strings_free(&view->origin_names);
	strings_free(&view->cache_names);
	for (int i = 0; i < NR_FILTERS; i++)
		strings_free(&view->filter[i]);
}

static bool passes_filters(const struct view *view, const struct strings *names)
{
	return filter_passes(&view->filter[GLOBAL], names) &&
	       filter_passes(&view->filter[LOCAL], names);
}

/* NULL unless LVM has a devices file, which makes it ignore its filters. */
static FILE *open_devices_file(void)
{
	const char *name = dm_config_find_str(lvm_config(), "devices/devicesfile", NULL);
	struct text path;

	if (!name || !dm_config_find_int(lvm_config(), "devices/use_devicesfile", 0))
		return NULL;
	path = formatted("%s/devices/%s", getenv("LVM_SYSTEM_DIR") ?: "/etc/lvm", name);
	return fopen(path.text, "re");
}

static struct seen foresee(const struct view *view, FILE *devices_file)
{
	struct seen seen = {};
	char word[1024];

	if (!devices_file)
		return (struct seen) { passes_filters(view, &view->origin_names),
				       passes_filters(view, &view->cache_names) };

	while (!seen.cache && fscanf(devices_file, "%1023s", word) == 1)
		seen.cache = !strcmp(after_prefix(word, "IDNAME=") ?: "", view->cache_path.text);
	seen.origin = !seen.cache;
	return seen;
}

/* Only by naming a device is one told of it when LVM prefers its duplicate. */
static bool lvm_sees(const struct blockdev *dev)
{
	char *answer = lvm_ask((const char *[]) {
		"pvs", "--readonly", "-o", "pv_name", blockdev_path(dev).text, NULL
	});
	bool seen = answer;

	free(answer);
	return seen;
}

/* How many patterns matter: those that accept, with no rejection after them, do not. */
static size_t count_to_last_rejection(const struct strings *filter)
{
	size_t count = filter->count;

	while (count && *filter->item[count - 1] == 'a')
		count--;
	return count;
}

static bool accepts_origin(const struct view *view, int which)
{
	struct strings needed = view->filter[which];

	needed.count = count_to_last_rejection(&needed);
	for (size_t i = 0; i < view->origin_names.count; i++)
		if (filter_verdict(&needed, view->origin_names.item[i]) == 'a')
			return true;
	return false;
}

/*
 * Rejecting only the link is best, as LVM then finds the origin whenever there is no cache.
 * That works in a filter that accepts no other name of it, and one filter is enough.
 */
static void reject_origin(struct view *view)
{
	int which = accepts_origin(view, GLOBAL) && !accepts_origin(view, LOCAL) ? LOCAL : GLOBAL;
	struct strings *filter = &view->filter[which];

	while (filter->count > count_to_last_rejection(filter))
		free(filter->item[--filter->count]);
	if (!filter->count || strcmp(filter->item[0], ORIGIN_PATTERN))
		strings_prepend(filter, ORIGIN_PATTERN);
	for (size_t i = 0; i < view->origin_names.count; i++)
		if (filter_verdict(filter, view->origin_names.item[i]) == 'a')
			filter_decide(filter, 'r', view->origin_names.item[i]);
	view->changed[which] = true;
}

static void mend_filters(struct view *view)
{
	if (passes_filters(view, &view->origin_names))
		reject_origin(view);
	for (int i = 0; i < NR_FILTERS; i++) {
		if (!filter_passes(&view->filter[i], &view->cache_names)) {
			filter_decide(&view->filter[i], 'a', view->cache_path.text);
			view->changed[i] = true;
		}
	}
}

static void print_cure(struct view *view, const struct blockdev *origin, bool has_devices_file)
{
	mend_filters(view);
	if (!has_devices_file && !view->changed[GLOBAL] && !view->changed[LOCAL]) {
		fputs("  Its filters are right, but udev has not linked the origin in "
		      ORIGIN_LINKS ".\n", stderr);
		return;
	}

	fputs("  Set this in the devices section of lvm.conf (or lvmlocal.conf, which wins):\n",
	      stderr);
	if (has_devices_file)
		fputs("    use_devicesfile = 0\n", stderr);
	for (int i = 0; i < NR_FILTERS; i++)
		if (view->changed[i])
			filter_print(&view->filter[i], filter_names[i]);
	if (has_devices_file)
		fprintf(stderr,
			"  Or keep the devices file, and run this while the cache is running:\n"
			"    lvm lvmdevices --delpvid %s\n    lvm lvmdevices --adddev %s\n",
			blockdev_probe(origin, "UUID").text, view->cache_path.text);
}

static bool is_physical_volume(const struct blockdev *dev)
{
	return !strcmp(blockdev_probe(dev, "TYPE").text, "LVM2_member") && lvm_config();
}

bool lvm_needs_cache(const struct blockdev *origin, const char *name)
{
	struct strings bare_names = {};
	FILE *devices_file;
	struct view view;
	struct seen seen;

	if (!is_physical_volume(origin))
		return false;

	view_load(&view, origin, name);
	for (size_t i = 0; i < view.origin_names.count; i++)
		if (!after_prefix(view.origin_names.item[i], ORIGIN_LINKS "/"))
			strings_append(&bare_names, view.origin_names.item[i]);
	strings_free(&view.origin_names);
	view.origin_names = bare_names;
	devices_file = open_devices_file();
	seen = foresee(&view, devices_file);
	if (devices_file)
		fclose(devices_file);
	view_free(&view);
	return !seen.origin;
}

int lvm_check_visibility(const struct blockdev *origin, const char *name, const char *where)
{
	struct blockdev cache;
	FILE *devices_file;
	struct view view;
	struct seen seen;

	if (!is_physical_volume(origin))
		return 0;

	view_load(&view, origin, name);
	devices_file = open_devices_file();
	if (blockdev_by_dm_name(&cache, name))
		seen = (struct seen) { lvm_sees(origin), lvm_sees(&cache) };
	else
		seen = foresee(&view, devices_file);

	/* If it sees neither, it is meant not to: this may be the disk of a guest. */
	if (seen.origin) {
		alert("%s%s will be %s %s%s", where, origin->shown,
		      seen.cache ? "seen twice by LVM, also as" : "used by LVM in place of",
		      view.cache_path.text,
		      devices_file ? "; with a devices file, LVM ignores its filters" : "");
		print_cure(&view, origin, devices_file);
	}
	if (devices_file)
		fclose(devices_file);
	view_free(&view);
	return seen.origin ? -1 : 0;
}
