// SPDX-License-Identifier: GPL-2.0
/*
 * The watcher of an attach line. After each event it compares the volume with what it
 * should be, so nothing depends on which LVM command ran, or on seeing every event.
 * Attaching takes LVM's lock, and so waits for the command to finish.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <syslog.h>
#include <unistd.h>

#include "boot/watch/blocks.h"
#include "boot/watch/events.h"
#include "boot/watch/watch.h"
#include "cache/cache.h"
#include "lib/child.h"
#include "lvm/lvm.h"
#include "meter.h"
#include "warm/warm.h"

/* After an event it looks again and again, at doubling intervals: udev's links come later. */
#define FIRST_RETRY_MS	250
#define LAST_RETRY_MS	64000

struct watcher {
	struct tab_entry entry;
	struct watch_state state;
	struct blockdev volume;		/* its number is 0 while there is none */
	__u64 instance;			/* of the cache, or 0 */
	bool had_cache, announced;
	struct kept_blocks blocks;
	int ready_fd;			/* closed once the state is there to be read */
	int retry_ms;
	__u64 next_attempt_us;
};

#define log_line(watcher, level, format, ...) \
	syslog(level, "%s: " format, (watcher)->entry.spec.name, ##__VA_ARGS__)

static void publish(struct watcher *watcher, const char *reason)
{
	copy_text(watcher->state.reason.text, sizeof(watcher->state.reason.text), reason);
	watcher->state.device = device_spec_text(&watcher->entry.spec.device);
	watcher->state.size = watcher->entry.spec.size;
	if (watch_state_store(&watcher->state))
		log_line(watcher, LOG_ERR, "cannot store the state: %m");
	if (!watcher->announced)
		close(watcher->ready_fd);
	watcher->announced = true;
}

/* The advice after a semicolon is for someone who attaches by hand. */
static void keep_waiting(struct watcher *watcher, const char *message)
{
	const char *reason = strndupa(message, strcspn(message, ";"));

	if (watcher->announced && !strcmp(watcher->state.reason.text, reason))
		return;
	log_line(watcher, LOG_NOTICE, "the cache is waiting: %s", reason);
	publish(watcher, reason);
}

/*
 * A path means whichever volume has it now, and after a renaming the one that had it.
 * A tag stays with its volume, since a snapshot has the same tags.
 */
static int locate(struct blockdev *volume, const struct device_spec *device, const char *followed,
		  struct text *reason)
{
	struct blockdev_list found;

	if (device->tag && blockdev_by_dm_id(volume, followed))
		return 0;
	found = resolve_all(device);
	if (found.count == 1)
		*volume = *found.item;
	free(found.item);
	if (found.count == 1 || blockdev_by_dm_id(volume, followed))
		return 0;
	return refuse(reason, found.count ? "several devices have %.400s" : "%.400s is not active",
		      device_spec_text(device).text);
}

static void notice_end(struct watcher *watcher)
{
	if (!watcher->instance || cache_instance(&watcher->volume) == watcher->instance)
		return;
	watcher->instance = 0;
	watcher->next_attempt_us = 0;
	log_line(watcher, LOG_NOTICE, "the cache of %s has ended: %s", watcher->volume.shown,
		 watch_is_paused(watcher->state.name) ? "it was detached" :
		 "the volume was reloaded or deactivated");
	publish(watcher, WATCH_CHANGING);
}

static void follow(struct watcher *watcher, const struct blockdev *volume)
{
	struct text id = blockdev_dm_id(volume), said;

	if (strcmp(id.text, watcher->state.volume_id.text)) {
		if (watcher->instance) {
			log_line(watcher, LOG_NOTICE,
				 "the cache leaves %s, as the line now means %s",
				 watcher->volume.shown, volume->shown);
			if (watch_detach(&watcher->volume, &said))
				log_line(watcher, LOG_ERR, "%s", said.text);
		}
		kept_blocks_clear(&watcher->blocks);
		watcher->state.volume_id = id;
		watcher->instance = 0;
		watcher->had_cache = false;
		watcher->next_attempt_us = 0;
		if (watcher->announced)
			publish(watcher, "the cache is being attached");
	} else if (*watcher->volume.dm_name && strcmp(volume->dm_name, watcher->volume.dm_name)) {
		log_line(watcher, LOG_WARNING,
			 "%s is now %s; if %s names it by its path, change that before the next boot",
			 watcher->volume.shown, volume->shown, printable(options.tab).text);
	}
	watcher->volume = *volume;
}

static void attempt(struct watcher *watcher)
{
	const struct tab_entry *entry = tab_find(tab_load(options.tab, true), watcher->state.name);
	struct blockdev volume = watcher->volume;
	struct text said;
	int error;

	if (watch_is_paused(watcher->state.name)) {
		keep_waiting(watcher,
			     "it was detached, and \"ramcachectl start\" attaches it again");
		return;
	}
	/* The size and settings are those that the line has now. */
	if (entry && entry->attach) {
		watcher->entry.spec.size = entry->spec.size;
		watcher->entry.spec.settings = entry->spec.settings;
	}
	error = watch_attach(&volume, &watcher->entry.spec, &said);
	if (!strcmp(blockdev_dm_id(&volume).text, watcher->state.volume_id.text))
		follow(watcher, &volume);
	if (error && !is_cache(&volume))
		keep_waiting(watcher, said.text);
}

static void begin(struct watcher *watcher)
{
	const struct blockdev *cache = &watcher->volume;
	bool returned = watcher->had_cache;
	__u64 bytes;

	watcher->instance = cache_instance(cache);
	watcher->had_cache = true;
	/* It may have run for long before we came. */
	if (!returned)
		kept_blocks_update(&watcher->blocks, cache, true);
	log_line(watcher, LOG_NOTICE, "%s has its cache%s", cache->shown, returned ? " back" : "");
	publish(watcher, "");

	if (!returned) {
		if (watcher->entry.warm && !options.without_warm)
			warm_in_foreground(watcher->state.name);
	} else if (kept_blocks_warm(&watcher->blocks, cache, &bytes)) {
		log_line(watcher, LOG_WARNING, "not all of its blocks could be read back");
	} else {
		log_line(watcher, LOG_INFO, "warmed with %s", size_rounded(bytes).text);
		if (watcher->entry.warm)
			mark_rewarmed(cache, watcher->instance);
	}
}

static int next_retry_ms(struct watcher *watcher)
{
	int wait_ms = watcher->retry_ms;

	watcher->retry_ms = MIN(2 * wait_ms, LAST_RETRY_MS);
	return wait_ms;
}

/* Returns how long to wait for the next events, in milliseconds, or -1 for no limit. */
static int step(struct watcher *watcher, unsigned int events)
{
	struct blockdev volume;
	struct text reason;

	if (watcher->instance && (events & EVENT_LVM))
		kept_blocks_update(&watcher->blocks, &watcher->volume, true);
	notice_end(watcher);
	/* The events of a failed attempt's hidden device must not cause the next attempt. */
	if (events & (watcher->volume.number ? EVENT_VOLUME : EVENT_VOLUME | EVENT_OTHER)) {
		watcher->retry_ms = FIRST_RETRY_MS;
		watcher->next_attempt_us = 0;
	}

	if (locate(&volume, &watcher->entry.spec.device, watcher->state.volume_id.text, &reason)) {
		watcher->volume.number = 0;
		keep_waiting(watcher, reason.text);
		/* Looking for a tag reads every disk, so it does not go on for ever. */
		return watcher->retry_ms < LAST_RETRY_MS ? next_retry_ms(watcher) : -1;
	}
	follow(watcher, &volume);

	if (!watcher->instance && !is_cache(&volume) &&
	    monotonic_us() >= watcher->next_attempt_us) {
		attempt(watcher);
		watcher->next_attempt_us = monotonic_us() + 1000ULL * next_retry_ms(watcher);
	}
	if (watcher->instance)
		return kept_blocks_update(&watcher->blocks, &watcher->volume, false);
	if (!is_cache(&watcher->volume))
		return MAX((long long)(watcher->next_attempt_us - monotonic_us()), 0) / 1000 + 1;
	begin(watcher);
	return 0;
}

/* Not daemon(), whose fork would lose the claim. */
static int leave_terminal(void)
{
	int null = open("/dev/null", O_RDWR);

	if (null < 0 || setsid() < 0 || chdir("/"))
		return fail("cannot go into the background: %s", strerror(errno));
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
	return close(null);
}

/* Returns only if it could not begin, or another watcher is there. */
static int watch(const struct tab_entry *entry, int ready_fd)
{
	struct watcher watcher = {
		.entry = *entry, .ready_fd = ready_fd, .retry_ms = FIRST_RETRY_MS
	};
	int error = watch_claim(entry->spec.name);
	unsigned int seen = 0;
	struct events events;

	if (error)
		return error == -EBUSY ? 0 : -1;
	options.tab = realpath(options.tab, NULL) ?: options.tab;
	if (events_open(&events) || leave_terminal())
		return -1;

	/* One that was killed has left the volume that it followed. */
	if (!watch_state_load(&watcher.state, entry->spec.name))
		copy_text(watcher.state.name, sizeof(watcher.state.name), entry->spec.name);
	openlog("ramcachectl", LOG_PID, LOG_DAEMON);
	for (;;) {
		int ms = step(&watcher, seen);

		seen = events_wait(&events, watcher.volume.number ? &watcher.volume : NULL, ms);
	}
}

static int leave_watcher(const struct tab_entry *entry)
{
	struct child child;
	bool failed;

	if (child_fork_apart(&child))
		return fail("cannot make a pipe: %s", strerror(errno));
	if (!child.pid) {
		if (watch(entry, child.fd))
			dprintf(child.fd, "!");
		_exit(EXIT_SUCCESS);
	}
	failed = child.pid < 0 || read(child.fd, &(char) { 0 }, 1);
	close(child.fd);
	return failed ? fail("cannot start the process that watches the volume") : 0;
}

int watch_start(const struct tab_entry *entry)
{
	struct watch_state before = {};
	struct blockdev volume;
	struct text said;
	int error = 0;

	watch_state_load(&before, entry->spec.name);
	if (locate(&volume, &entry->spec.device, before.volume_id.text, &said))
		error = -EAGAIN;
	else if (!is_cache(&volume) || !cache_is_attached(&volume))
		error = watch_attach(&volume, &entry->spec, &said);

	/* The watcher may have been first. */
	if (error == -EAGAIN)
		alert("%s is waiting: %.*s", entry->spec.name, (int)strcspn(said.text, ";"),
		      said.text);
	else if (error && !(is_cache(&volume) && cache_is_attached(&volume)))
		return fail("%s", said.text);
	if (options.dry_run)
		return 0;
	watch_pause(entry->spec.name, false);
	return leave_watcher(entry);
}
