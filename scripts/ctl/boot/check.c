// SPDX-License-Identifier: GPL-2.0
/* ramcachectl check: what ramcachetab asks for, and what is wrong with it. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "boot/boot.h"
#include "cache/cache.h"
#include "cache/review.h"
#include "change/volume.h"
#include "dev/partitions.h"
#include "lvm/lvm.h"
#include "show/report.h"
#include "system/system.h"

static void add_entry(struct report *report, const struct tab_entry *entry)
{
	report_row(report);
	report_count(report, "line", entry->line);
	report_text(report, "name", entry->spec.name);
	report_text(report, "device", device_spec_text(&entry->spec.device).text);
	report_size(report, "size", entry->spec.size);
	report_text(report, "options", tab_options_text(entry));
}

static int check_attach_line(const struct blockdev *volume, const char *where)
{
	int error;

	if (grub_check_volume(volume, where))
		return -1;
	error = is_cache(volume) && cache_is_attached(volume) ? 0 : check_can_attach(volume);
	if (error == -EAGAIN)
		warning(where, "the cache will wait until then");
	else if (error)
		return fail("%sno cache can be attached to %s", where, volume->shown);
	return 0;
}

static int check_origin(const struct tab_entry *entry, const struct blockdev *origin,
			const char *where)
{
	const char *name = entry->spec.name;
	struct blockdev partition;
	int result = 0;

	if (grub_check_origin(origin, where))
		return -1;
	if ((is_swap(origin) || partitions_find(origin, &partition)) && is_needed_early(origin))
		return check_can_start_early(origin, where);
	if (partitions_find(origin, &partition))
		warning(where,
			"%s has partitions, which are withdrawn while it is cached; to use one on this machine, list that, such as %s",
			origin->shown, partition.shown);
	/* Until it is started by name, the origin may be used in any way. */
	if (!entry->noauto)
		result = check_references(origin, name, where);
	return result | lvm_check_visibility(origin, name, where);
}

static int check_devices(const struct tab_entry *entry)
{
	struct blockdev_list found = resolve_topmost(&entry->spec.device);
	struct text where = place_of(entry);
	int result = 0;

	/* A slip in a UUID shows in no other way: the cache just never starts. */
	if (!found.count && !entry->noauto && !entry->netdev && !entry->nofail)
		warning(where.text, "%s is not there now",
			device_spec_text(&entry->spec.device).text);
	if (found.count > 1)
		warning(where.text, "both %s and %s have %s", found.item[0].shown,
			found.item[1].shown, device_spec_text(&entry->spec.device).text);
	if (found.count == 1)
		result = entry->attach ? check_attach_line(found.item, where.text) :
					 check_origin(entry, found.item, where.text);
	free(found.item);
	return result;
}

int run_check(char **args)
{
	const struct tab *tab = tab_load(options.tab, false);
	int result = review_tab(tab);
	struct report report;

	report_begin(&report, "ramcachetab");
	for (unsigned int i = 0; i < tab->count; i++) {
		add_entry(&report, &tab->entry[i]);
		/* Only root can probe. */
		if (!options.ignore_absent && !geteuid() && tab_is_for_this_machine())
			result |= check_devices(&tab->entry[i]);
	}
	return report_end(&report) || tab->nr_problems ? -1 : result;
}
