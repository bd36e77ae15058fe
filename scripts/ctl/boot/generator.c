// SPDX-License-Identifier: GPL-2.0
/*
 * ramcachectl generate-units, systemd's generator: the order of each cache's unit.
 *
 * udev starts the unit when the origin appears, and a mount waits for its
 * device anyway. So nothing here waits, and a missing origin delays only its users.
 * The unit of an attach line starts at every boot, and waits for the volume by itself.
 */
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "boot/boot.h"
#include "config/tab.h"

/* In a unit's name a dash stands for a slash. Our names need no other escape. */
static struct text device_target(const char *name)
{
	struct text unit;
	char *end = stpcpy(unit.text, "blockdev@dev-mapper-");

	for (; *name; name++)
		end += *name == '-' ? sprintf(end, "\\x2d") : sprintf(end, "%c", *name);
	stpcpy(end, ".target");
	return unit;
}

/* Make the folder of @path, and return @path. */
static const char *with_folder(char *path)
{
	char *slash = strrchr(path, '/');

	*slash = '\0';
	mkdir(path, 0755);
	*slash = '/';
	return path;
}

static int write_order(const char *folder, const struct tab_entry *entry)
{
	struct text target = device_target(entry->spec.name);
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/ramcache@%s.service.d/order.conf", folder,
		 entry->spec.name);
	file = fopen(with_folder(path), "we");
	if (file) {
		fprintf(file, "# Made from line %u of ramcachetab.\n[Unit]\n", entry->line);
		if (!entry->attach)
			fprintf(file, "Wants=%s\nBefore=%s\n", target.text, target.text);
		/* Units stop in reverse: after every local mount, or before the network. */
		fputs(entry->netdev ? "After=remote-fs-pre.target network.target\n" :
				      "Before=local-fs-pre.target\n", file);
		/* These two units come after the cache, and nothing is ordered after them. */
		if (entry->warm)
			fputs("Wants=ramcache-warm@%i.service ramcache-save@%i.timer\n", file);
		/* start leaves a process that watches the volume, and logs through syslog. */
		if (entry->attach)
			fputs("After=systemd-journald-dev-log.socket\n"
			      "[Service]\nType=forking\nRestart=on-abnormal\nTimeoutStartSec=infinity\n",
			      file);
	}
	if (!file || fclose(file))
		return fail("cannot write %s: %s", printable(path).text, strerror(errno));
	return 0;
}

/* For a template, @instance is not empty. */
static int want(const char *folder, const char *service, const char *instance)
{
	char path[PATH_MAX], unit[64];

	snprintf(path, sizeof(path), "%s/sysinit.target.wants/%s%s.service", folder, service,
		 instance);
	snprintf(unit, sizeof(unit), "../%s.service", service);
	if (symlink(unit, with_folder(path)) && errno != EEXIST)
		return fail("cannot make %s: %s", printable(path).text, strerror(errno));
	return 0;
}

int run_generate_units(char **args)
{
	const struct tab *tab = tab_load(options.tab, true);
	/* That unit fails with the bad lines in its log, where they are easy to find. */
	int result = tab->nr_problems ? want(args[0], "ramcachetab", "") : 0;

	for (const struct tab_entry *entry = tab->entry; entry < tab->entry + tab->count; entry++) {
		result |= write_order(args[0], entry);
		if (entry->attach && !entry->noauto && !cmdline_disables_caches())
			result |= want(args[0], "ramcache@", entry->spec.name);
	}
	return result;
}
