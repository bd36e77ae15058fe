/* SPDX-License-Identifier: GPL-2.0 */
/* The command line, and the commands. Each returns 0, or -1 after saying why. */
#ifndef CTL_CTL_H
#define CTL_CTL_H

#include "blockdev.h"

struct options {
	bool dry_run, json, bytes, noheadings, force, read_only, prometheus;
	const char *output, *size, *offset, *length, *tab, *sysroot;
};

extern struct options options;

/* @args ends with NULL, and has as many words as the table in main.c demands. */
int run_create(char **args);
int run_remove(char **args);
int run_attach(char **args);
int run_detach(char **args);
int run_set(char **args);
int run_flush(char **args);
int run_drop(char **args);
int run_warm(char **args);
int run_list(char **args);
int run_stat(char **args);
int run_advise(char **args);
int run_start(char **args);
int run_stop(char **args);
int run_check(char **args);
int run_generate_units(char **args);
int run_udev_properties(char **args);
int run_initramfs_tab(char **args);

/* create.c */
int spec_from_command_line(struct cache_spec *spec, char **setting_words);
int create_cache(const struct cache_spec *spec);

/* remove.c */
int remove_cache(const struct blockdev *cache);

/* drain.c: send @message, which writes dirty data out, and show the progress. */
int drain(const struct blockdev *cache, const char *message);

/* prometheus.c */
void prometheus_print(const struct blockdev_list *caches);

#endif
