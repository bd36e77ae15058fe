// SPDX-License-Identifier: GPL-2.0
/*
 * The files of a watcher: NAME.state, which anyone may read; NAME.lock, whose lock tells
 * root which process it is; NAME.paused; and NAME.held, which pauses it while it is locked.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/watch_state.h"
#include "lib/extents.h"

#define STATE_FOLDER	"/run/ramcache-attach"
#define STATE_SUFFIX	".state"

static struct text file_path(const char *name, const char *suffix)
{
	return formatted("%s" STATE_FOLDER "/%s%s", options.sysroot ?: "", name, suffix);
}

static bool read_line(FILE *file, struct text *line)
{
	if (!fgets(line->text, sizeof(line->text), file))
		return false;
	line->text[strcspn(line->text, "\n")] = '\0';
	return true;
}

bool watch_state_load(struct watch_state *state, const char *name)
{
	struct text path = file_path(name, STATE_SUFFIX), numbers;
	FILE *file = is_plain(name, MAX_NAME) ? fopen(path.text, "re") : NULL;
	bool whole;
	__u64 pid;

	if (!file)
		return false;
	copy_text(state->name, sizeof(state->name), name);
	whole = read_line(file, &numbers) && read_pair(numbers.text, &pid, &state->size) &&
		read_line(file, &state->device) && read_line(file, &state->volume_id) &&
		read_line(file, &state->reason);
	fclose(file);
	if (whole && !options.sysroot && kill(pid, 0) && errno == ESRCH)
		state->reason = formatted("its watcher has ended; run \"ramcachectl start %s\"",
					  name);
	return whole;
}

int watch_state_store(const struct watch_state *state)
{
	struct text fresh = file_path(state->name, ".new");
	FILE *file = fopen(fresh.text, "we");

	if (!file)
		return -1;
	fchmod(fileno(file), 0644);
	fprintf(file, "%d %llu\n%.500s\n%.500s\n%.500s\n", getpid(), state->size,
		state->device.text, state->volume_id.text, state->reason.text);
	return fclose(file) ?: rename(fresh.text, file_path(state->name, STATE_SUFFIX).text);
}

struct watch_state *watch_states(size_t *count)
{
	struct watch_state *states = NULL;
	struct folder files = {};
	size_t allocated = 0;

	*count = 0;
	files.count = scandir(file_path("", "").text, &files.entry, NULL, versionsort);
	if (files.count < 0)
		return NULL;
	for (int i = 0; i < files.count; i++) {
		char *name = files.entry[i]->d_name;

		if (!has_suffix(name, STATE_SUFFIX))
			continue;
		*strrchr(name, '.') = '\0';
		states = array_grow(states, *count, &allocated, sizeof(*states));
		*count += watch_state_load(&states[*count], name);
	}
	folder_free(&files);
	return states;
}

bool watch_exists(const char *name)
{
	struct watch_state state;

	return watch_state_load(&state, name);
}

bool watch_state_of(struct watch_state *state, const struct blockdev *volume)
{
	struct text id = blockdev_dm_id(volume);
	size_t count, i = 0;
	struct watch_state *states = watch_states(&count);

	while (i < count && (!*id.text || strcmp(states[i].volume_id.text, id.text)))
		i++;
	if (i < count)
		*state = states[i];
	free(states);
	return i < count;
}

bool watch_find_volume(struct blockdev *volume, const char *name)
{
	struct watch_state state;

	return watch_state_load(&state, name) && blockdev_by_dm_id(volume, state.volume_id.text);
}

bool watch_is_waiting(const struct watch_state *state)
{
	struct blockdev volume;

	return !blockdev_by_dm_id(&volume, state->volume_id.text) || !is_cache(&volume);
}

const char *watch_reason(const struct watch_state *state)
{
	return *state->reason.text ? state->reason.text : WATCH_CHANGING;
}

bool watch_is_called(const struct watch_state *state, const char *word)
{
	struct blockdev volume, named;
	struct text path = formatted("%s%s", *word == '/' ? "" : "/dev/", word);

	if (!strcmp(word, state->name) || !strcmp(word, state->device.text) ||
	    !strcmp(path.text, state->device.text))
		return true;
	return blockdev_by_dm_id(&volume, state->volume_id.text) &&
	       (blockdev_by_dm_name(&named, after_prefix(word, "/dev/mapper/") ?: word) ||
		blockdev_by_path(&named, path.text)) && named.number == volume.number;
}

bool watch_find_waiting(struct watch_state *state, const char *word)
{
	struct watch_state *states;
	struct blockdev cache;
	size_t count, i = 0;

	if ((*word == '/' ? blockdev_by_path(&cache, word) : blockdev_by_dm_name(&cache, word)) &&
	    is_cache(&cache))
		return false;
	states = watch_states(&count);
	while (i < count && !(watch_is_called(&states[i], word) && watch_is_waiting(&states[i])))
		i++;
	if (i < count)
		*state = states[i];
	free(states);
	return i < count;
}

bool watch_find_cache(struct blockdev *cache, const char *name, const struct tab_entry *entry)
{
	struct blockdev_list volumes;
	bool found;

	if (watch_exists(name))
		return watch_find_volume(cache, name) && is_cache(cache);
	if (!entry || !entry->attach)
		return cache_by_name(cache, name);

	volumes = resolve_all(&entry->spec.device);
	found = volumes.count == 1 && is_cache(volumes.item);
	if (found)
		*cache = *volumes.item;
	free(volumes.item);
	return found;
}

static int open_lock(const char *name, const char *suffix)
{
	struct text path = file_path(name, suffix);
	int fd;

	if (!mkdir(STATE_FOLDER, 0755))
		chmod(STATE_FOLDER, 0755);
	fd = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	return fd < 0 ? fail("cannot open %s: %s", path.text, strerror(errno)) : fd;
}

int watch_claim(const char *name)
{
	int fd = open_lock(name, ".lock");

	if (fd < 0)
		return -1;
	return lockf(fd, F_TLOCK, 0) ? -EBUSY : 0;
}

int watch_end(const char *name)
{
	struct flock holder = { .l_type = F_WRLCK };
	int fd = open_lock(name, ".lock"), result = 0;

	if (fd < 0)
		return -1;
	if (fcntl(fd, F_GETLK, &holder) ||
	    (holder.l_type != F_UNLCK && holder.l_pid > 0 && kill(holder.l_pid, SIGTERM) &&
	     errno != ESRCH) || lockf(fd, F_LOCK, 0))
		result = fail("cannot end the watcher of %s: %s", name, strerror(errno));
	close(fd);
	return result;
}

void watch_forget(const char *name)
{
	unlink(file_path(name, STATE_SUFFIX).text);
	watch_pause(name, false);
}

void watch_pause(const char *name, bool paused)
{
	if (paused)
		mknod(file_path(name, ".paused").text, S_IFREG | 0644, 0);
	else
		unlink(file_path(name, ".paused").text);
}

int watch_hold(const char *name)
{
	int fd = open_lock(name, ".held");

	if (fd >= 0 && lockf(fd, F_LOCK, 0))
		return fail("cannot pause the watcher of %s: %s", name, strerror(errno));
	return fd < 0 ? -1 : 0;
}

static bool is_held(const char *name)
{
	int fd = open(file_path(name, ".held").text, O_RDWR | O_CLOEXEC);
	bool held = fd >= 0 && lockf(fd, F_TEST, 0);

	if (fd >= 0)
		close(fd);
	return held;
}

/* In this order, since a holder pauses it before it lets go. */
bool watch_is_paused(const char *name)
{
	return is_held(name) || !access(file_path(name, ".paused").text, F_OK);
}
