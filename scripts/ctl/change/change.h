/* SPDX-License-Identifier: GPL-2.0 */
/* The commands that change a cache. */
#ifndef CTL_CHANGE_H
#define CTL_CHANGE_H

#include "dev/blockdev.h"

int run_create(char **args);
int run_remove(char **args);
int run_attach(char **args);
int run_detach(char **args);
int run_grow(char **args);
int run_set(char **args);
int run_flush(char **args);
int run_abandon(char **args);
int run_drop(char **args);
int run_reset(char **args);

/* create.c */
int create_cache(const struct cache_spec *spec);

/* remove.c: returns -EBUSY, and leaves the reason in @use, if it is in use. */
int remove_cache(const struct blockdev *cache, struct text *use);

#endif
