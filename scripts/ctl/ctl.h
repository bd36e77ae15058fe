/* SPDX-License-Identifier: GPL-2.0 */
/* The command line, and the commands. Each returns 0, or -1 or MISUSE after saying why. */
#ifndef CTL_CTL_H
#define CTL_CTL_H

#include "cache/range.h"
#include "dev/blockdev.h"

/* As fail(), for a command line that is not understood. */
#define MISUSE (-2)
#define misuse(...) (warnx(__VA_ARGS__), MISUSE)

struct options {
	bool dry_run, json, bytes, noheadings, force, read_only, prometheus;
	bool ignore_absent, without_warm, time, extended;
	const char *output, *size, *offset, *length, *tab, *sysroot, *from;
};

extern struct options options;

/* @args ends with NULL, and has as many words as the table in main.c demands. */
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
int run_warm(char **args);
int run_save(char **args);
int run_list(char **args);
int run_status(char **args);
int run_stat(char **args);
int run_advise(char **args);
int run_start(char **args);
int run_stop(char **args);
int run_check(char **args);
int run_help(char **args);
int run_generate_units(char **args);
int run_coldplug(char **args);
int run_udev_properties(char **args);
int run_initramfs_tab(char **args);
int run_initramfs_start(char **args);
int run_initramfs_give_up(char **args);
int run_auto_warm(char **args);
int run_auto_save(char **args);

/* arguments.c */
int spec_from_command_line(struct cache_spec *spec, char **setting_words);

/* create.c */
int create_cache(const struct cache_spec *spec);

/* remove.c: returns -EBUSY, and leaves the reason in @use, if it is in use. */
int remove_cache(const struct blockdev *cache, struct text *use);

/* actions.c */
int send_message(const struct blockdev *cache, const char *message);
int flush_cache(const struct blockdev *cache);
int drop_range(const struct blockdev *cache, struct range range);

/* drain.c: send @message, which writes dirty data out, and show the progress. */
int drain(const struct blockdev *cache, const char *message);
int leave_writeback(const struct blockdev *cache);
void return_to_writeback(const struct blockdev *cache);

/* stuck.c: a line for each range of sectors that the origin has refused. */
int print_stuck_ranges(const struct blockdev *cache, const char *indent);

/* stuck.c: the same, under a line that says they are about to be given up. */
int announce_loss(const struct blockdev *cache);

/* prometheus.c */
void prometheus_print(const struct blockdev_list *caches);

#endif
