// SPDX-License-Identifier: GPL-2.0
/* ramcachectl start, stop and check: the caches of ramcachetab. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "boot.h"
#include "cache.h"
#include "ctl.h"
#include "report.h"

static void release_origin(const char *name)
{
	int mark = creat(failure_mark(name).text, 0644);
	char link[sizeof(ORIGIN_LINKS) + MAX_NAME + 1];
	struct blockdev origin;

	if (mark >= 0)
		close(mark);
	sprintf(link, ORIGIN_LINKS "/%s", name);
	if (!blockdev_by_path(&origin, link))
		return;
	warnx("%s will be used without a cache", origin.shown);
	/* LVM and mdadm act on no other event. */
	sysfs_trigger(origin.node, "add");
}

static int start_entry(const struct tab_entry *entry)
{
	const char *name = entry->spec.name;
	struct blockdev cache;

	if (blockdev_by_dm_name(&cache, name) && is_cache(&cache))
		return 0;
	if (!options.dry_run)
		unlink(failure_mark(name).text);
	if (!create_cache(&entry->spec))
		return 0;

	warnx("%s:%u: %s did not start", printable(options.tab).text, entry->line, name);
	if (!options.dry_run)
		release_origin(name);
	return -1;
}

/* Making a cache can wake its unit, which must find it finished. */
static int wait_for_other_starts(void)
{
	int folder;

	mkdir(MARK_FOLDER, 0700);
	folder = open(MARK_FOLDER, O_RDONLY | O_CLOEXEC);
	if (folder < 0 || flock(folder, LOCK_EX))
		return fail("cannot lock " MARK_FOLDER ": %s", strerror(errno));
	return 0;
}

static int start_named(const struct tab *tab, const char *name)
{
	for (unsigned int i = 0; i < tab->count; i++)
		if (!strcmp(tab->entry[i].spec.name, name))
			return start_entry(&tab->entry[i]);
	return fail("%s has no good line for %s; try \"ramcachectl check\"",
		    printable(options.tab).text, quote(name).text);
}

int run_start(char **args)
{
	const struct tab *tab = tab_load(options.tab, *args);
	int result = 0;

	if (!options.dry_run && wait_for_other_starts())
		return -1;
	if (*args)
		return start_named(tab, *args);

	for (unsigned int i = 0; i < tab->count; i++)
		if (!tab->entry[i].noauto && start_entry(&tab->entry[i]))
			result = -1;
	return tab->nr_problems ? -1 : result;
}

/* At shutdown, LVM's volumes may outlast us. The kernel then writes what comes later. */
static int stop(char *name)
{
	struct blockdev cache;
	struct text use;

	if (!blockdev_by_dm_name(&cache, name) || !is_cache(&cache))
		return 0;
	if (!find_use(&cache, &use))
		return remove_cache(&cache);
	warnx("flushing, but not removing: %s", use.text);
	return run_flush((char *[]) { name, NULL });
}

int run_stop(char **args)
{
	const struct tab *tab;
	int result = 0;

	/* Its line may have gone since it started. */
	if (*args)
		return stop(*args);

	tab = tab_load(options.tab, false);
	for (unsigned int i = tab->count; i--;)
		if (stop(printable(tab->entry[i].spec.name).text))
			result = -1;
	return tab->nr_problems ? -1 : result;
}

static void add_entry(struct report *report, const struct tab_entry *entry)
{
	const struct settings *settings = &entry->spec.settings;
	char joined[sizeof(settings->item) + 32] = "", *end = joined;

	for (unsigned int i = 0; i < settings->count; i++)
		end += sprintf(end, ",%s=%s", settings->item[i].key, settings->item[i].value);
	sprintf(end, "%s%s%s", entry->spec.read_only ? ",read-only" : "",
		entry->netdev ? ",_netdev" : "", entry->noauto ? ",noauto" : "");

	report_row(report);
	report_count(report, "line", entry->line);
	report_text(report, "name", entry->spec.name);
	report_text(report, "device", device_spec_text(&entry->spec.device).text);
	report_size(report, "size", entry->spec.size);
	report_text(report, "options", joined + (*joined == ','));
}

int run_check(char **args)
{
	const struct tab *tab = tab_load(options.tab, false);
	struct report report;

	report_begin(&report, "ramcachetab");
	for (unsigned int i = 0; i < tab->count; i++)
		add_entry(&report, &tab->entry[i]);
	return report_end(&report) || tab->nr_problems ? -1 : 0;
}
