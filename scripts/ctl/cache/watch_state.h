/* SPDX-License-Identifier: GPL-2.0 */
/* What the watcher of an attach line shares with other processes. Reading it needs no root. */
#ifndef CTL_WATCH_STATE_H
#define CTL_WATCH_STATE_H

#include "config/tab.h"
#include "dev/blockdev.h"

/* The reason for waiting, until the watcher knows a better one. */
#define WATCH_CHANGING "the volume is being changed"

/* What a watcher tells other processes. All of it is printable. */
struct watch_state {
	char name[MAX_NAME + 1];
	struct text device;	/* as the line has it */
	struct text volume_id;	/* of the volume that it follows; empty before it has seen one */
	struct text reason;	/* why there is no cache; empty while there is one */
	__u64 size;
};

/* @name may be any word. */
bool watch_exists(const char *name);
bool watch_state_load(struct watch_state *state, const char *name);
bool watch_state_of(struct watch_state *state, const struct blockdev *volume);
bool watch_find_volume(struct blockdev *volume, const char *name);

/* Whether its volume has no cache now, and why. */
bool watch_is_waiting(const struct watch_state *state);
const char *watch_reason(const struct watch_state *state);

/* Whether @word names the line or its volume, which may be inactive. */
bool watch_is_called(const struct watch_state *state, const char *word);

/* The waiting line that @word names, unless that is a running cache's name too. */
bool watch_find_waiting(struct watch_state *state, const char *word);

/* The running cache of any line, attached or created. @entry may be NULL. */
bool watch_find_cache(struct blockdev *cache, const char *name, const struct tab_entry *entry);

/* The states of all lines. The caller frees them. */
struct watch_state *watch_states(size_t *count);

/* Become the watcher of @name, until this process ends. Returns -EBUSY if there is one. */
int watch_claim(const char *name);
int watch_state_store(const struct watch_state *state);

/* End the watcher, if any, and wait for that. Its state stays until it is forgotten. */
int watch_end(const char *name);
void watch_forget(const char *name);

/* A paused watcher does not attach. */
void watch_pause(const char *name, bool paused);
bool watch_is_paused(const char *name);

/* Pause it only until this process ends, however that happens. */
int watch_hold(const char *name);

#endif
