/* SPDX-License-Identifier: GPL-2.0 */
/* Before a cache is made or changed: what the module would refuse, and what is risky. */
#ifndef CTL_REVIEW_H
#define CTL_REVIEW_H

#include "config/tab.h"
#include "dev/blockdev.h"

/* These print every error and warning, and return -1 if there was an error. */
int review_change(const struct blockdev *cache, const struct settings *changes);
int review_tab(const struct tab *tab);
int review_start(const struct tab_entry *entry);

/* "FILE:LINE: ", to begin a message with. */
struct text place_of(const struct tab_entry *entry);

/* Whether the min_size of this running cache, with those of the others, leaves little RAM. */
bool min_size_is_risky(const struct blockdev *cache);

/* A file that --tab names may be meant for another one. */
bool tab_is_for_this_machine(void);

/* The size and settings that create and attach are given, reviewed. */
int spec_from_command_line(struct cache_spec *spec, char **setting_words);

#endif
