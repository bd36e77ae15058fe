// SPDX-License-Identifier: GPL-2.0
/* ramcachectl start and stop: the caches of ramcachetab. */
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "boot/boot.h"
#include "boot/watch/watch.h"
#include "cache/cache.h"
#include "cache/drain.h"
#include "cache/review.h"
#include "change/change.h"
#include "config/tab.h"
#include "lib/signals.h"
#include "system/system.h"
#include "warm/warm.h"

bool would_mislead_grub(const struct tab_entry *entry)
{
	struct blockdev_list found = resolve_all(&entry->spec.device);
	struct text where = place_of(entry);
	bool misleads = false;

	for (const struct blockdev *dev = found.item; dev < found.item + found.count; dev++) {
		/* Where the boot needs the cache, the lack of it would stop that for certain. */
		if (entry->attach ? grub_check_volume(dev, where.text) :
				    grub_check_origin(dev, where.text) &&
				    !boot_needs_cache(dev, entry->spec.name))
			misleads = true;
	}
	free(found.item);
	return misleads;
}

/* A /boot on LVM, RAID or LUKS cannot be traced to its origin until that is in use. */
static int check_not_under_boot(const struct tab_entry *entry)
{
	if (!entry->attach && would_mislead_grub(entry))
		return -1;
	if (!mark_is_set(entry->spec.name, MARK_UNDER_BOOT))
		return 0;
	return fail("%s%s held /boot when the initramfs was made; %s", place_of(entry).text,
		    device_spec_text(&entry->spec.device).text,
		    "if it no longer does, rebuild that and reboot");
}

static bool is_absent(const struct device_spec *device)
{
	struct blockdev_list found = resolve_all(device);

	free(found.item);
	return !found.count;
}

static void explain_if_too_late(const struct cache_spec *spec)
{
	struct blockdev_list origins = resolve_all(&spec->device);
	struct text use;

	if (origins.count == 1 && find_use(origins.item, &use) && is_needed_early(origins.item))
		alert("%s holds the system, %s", origins.item->shown,
		      "so only the initramfs can start its cache; rebuild that and reboot, or see \"journalctl -k -t ramcachectl\" for why it did not");
	free(origins.item);
}

static void undo_stop(const struct blockdev *cache)
{
	/* A mode other than writethrough has been chosen since the stop, and stays. */
	if (!options.dry_run && mark_clear_left_writeback(cache) &&
	    cache_is_in_mode(cache, "writethrough"))
		return_to_writeback(cache);
}

static int start_attached(const struct tab_entry *entry)
{
	struct blockdev cache;

	if (watch_find_cache(&cache, entry->spec.name, entry))
		undo_stop(&cache);
	if (review_start(entry) || check_not_under_boot(entry) || watch_start(entry))
		return fail("%s%s did not start", place_of(entry).text, entry->spec.name);
	return 0;
}

static int start_entry(const struct tab_entry *entry)
{
	const char *name = entry->spec.name;
	struct blockdev cache;

	if (!options.dry_run)
		mark_clear(name, MARK_STOPPED);
	if (entry->attach)
		return start_attached(entry);
	if (cache_by_name(&cache, name)) {
		undo_stop(&cache);
		/* An older initramfs may have started it. All that is left is to say so. */
		would_mislead_grub(entry);
		return 0;
	}
	if (entry->nofail && is_absent(&entry->spec.device))
		return 0;
	if (!options.dry_run)
		mark_clear(name, MARK_FAILED);
	if (!review_start(entry) && !check_not_under_boot(entry)) {
		if (!create_cache(&entry->spec)) {
			/* It has started, whatever comes of this. */
			if (entry->warm && !options.without_warm && !options.dry_run)
				warm_in_background(name);
			return 0;
		}
		explain_if_too_late(&entry->spec);
	}

	alert("%s%s did not start", place_of(entry).text, name);
	if (!options.dry_run && !signals_pending())
		release_origins(&entry->spec);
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
	const struct tab_entry *entry = tab_find(tab, name);

	if (entry)
		return start_entry(entry);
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

	for (unsigned int i = 0; i < tab->count; i++) {
		if (signals_pending())
			return fail("interrupted; the remaining lines are not started");
		if (!tab->entry[i].noauto && start_entry(&tab->entry[i]))
			result = -1;
	}
	return tab->nr_problems ? -1 : result;
}

/*
 * At shutdown the root and LVM's volumes outlast us, and a network origin may log out
 * before the kernel's last flush. So what they write from now on must not wait in RAM.
 */
static int make_safe(const struct blockdev *cache)
{
	if (!options.dry_run && cache_is_in_mode(cache, "writeback")) {
		if (leave_writeback(cache))
			return -1;
		mark_left_writeback(cache);
	}
	return flush_cache(cache);
}

static int stop_attached(const char *name, const struct tab_entry *entry)
{
	struct blockdev volume;
	struct text said;
	int error = 0;

	/* The watcher ends before the detach, or it would bring the cache back. */
	if (!options.dry_run && watch_end(name))
		return -1;
	if (watch_find_cache(&volume, name, entry) && watch_detach(&volume, &said)) {
		error = fail("%s", said.text);
		if (is_cache(&volume))
			make_safe(&volume);
	}
	if (!options.dry_run)
		watch_forget(name);
	return error;
}

/* The line may have got the option attach since its cache was created. */
static const struct tab_entry *line_to_stop(const struct tab *tab, const char *name)
{
	const struct tab_entry *entry = tab_find(tab, name);
	struct blockdev cache;

	if (entry && entry->attach && cache_by_name(&cache, name) && !cache_is_attached(&cache))
		return NULL;
	return entry;
}

static int stop(const struct tab *tab, const char *name)
{
	const struct tab_entry *entry = line_to_stop(tab, name);
	struct blockdev cache, origin;
	bool running = watch_find_cache(&cache, name, entry);
	struct text use;
	int error;

	/* It must stop, whatever comes of this. Ctrl-C must work again for the flush. */
	if (running && entry && entry->warm && !options.without_warm) {
		save_if_warmed(name);
		signals_release();
	}
	if (watch_exists(name) || (entry && entry->attach))
		return stop_attached(name, entry);
	if (entry && !options.dry_run)
		mark_set(name, MARK_STOPPED);
	if (!running)
		return 0;

	error = remove_cache(&cache, &use);
	if (error != -EBUSY)
		return error;
	alert("flushing, but not removing: %s", use.text);
	/* As a removal does, so that udev stops asking for the unit. */
	if (!options.dry_run && find_hidden_origin(&origin, name))
		sysfs_trigger(origin.node, "change");
	return make_safe(&cache);
}

/* A cache may have outlived its line, and a line its cache. */
static int stop_named(const char *word)
{
	const struct tab *tab = tab_load(options.tab, true);
	struct watch_state line;
	struct blockdev cache;

	if (options.ignore_absent || tab_find(tab, word) || watch_exists(word))
		return stop(tab, word);
	if (watch_find_waiting(&line, word))
		return stop(tab, line.name);
	if (cache_find(&cache, word))
		return -1;
	return stop(tab, watch_state_of(&line, &cache) ? line.name : cache.dm_name);
}

int run_stop(char **args)
{
	const struct tab *tab;
	int result = 0;

	if (*args)
		return stop_named(*args);

	tab = tab_load(options.tab, false);
	for (unsigned int i = tab->count; i--;) {
		signals_release();
		if (stop(tab, tab->entry[i].spec.name))
			result = -1;
	}
	return tab->nr_problems ? -1 : result;
}

static int start_unit(const char *name)
{
	char unit[sizeof("ramcache@.service") + MAX_NAME];
	char *const words[] = { "systemctl", "--no-block", "start", unit, NULL };
	int status = -1;
	pid_t child;

	sprintf(unit, "ramcache@%s.service", name);
	if (!posix_spawnp(&child, *words, NULL, NULL, words, environ))
		waitpid(child, &status, 0);
	return status ? fail("cannot have systemctl start %s", unit) : 0;
}

/* A soft reboot keeps /run and the devices, so no event asks for the caches that it stopped. */
int run_coldplug(char **args)
{
	const struct tab *tab = tab_load(options.tab, true);
	int result = 0;

	for (const struct tab_entry *entry = tab->entry; entry < tab->entry + tab->count; entry++)
		if (mark_clear(entry->spec.name, MARK_STOPPED) && !entry->noauto &&
		    !mark_is_set(entry->spec.name, MARK_FAILED) && !cmdline_disables_caches() &&
		    !is_absent(&entry->spec.device))
			result |= start_unit(entry->spec.name);
	return result;
}
