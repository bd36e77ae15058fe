/* SPDX-License-Identifier: GPL-2.0 */
/* /etc/ramcachetab. The format is in Documentation/ramcachetab.rst. */
#ifndef CTL_TAB_H
#define CTL_TAB_H

#include "config/spec.h"
#include "lib/options.h"

#define TAB_MAX_BYTES	(1024 * 1024)
#define TAB_MAX_LINE	4096
#define TAB_MAX_ENTRIES	256

struct tab_entry {
	unsigned int line;
	struct cache_spec spec;
	bool noauto;
	bool netdev;
	bool nofail;
	bool warm;
	bool attach;
	bool initramfs;
};

struct tab {
	unsigned int count;
	unsigned int nr_problems;
	struct tab_entry entry[TAB_MAX_ENTRIES];
};

/* @line is 0 for a problem with the whole file. */
typedef void (*tab_report_fn)(const void *context, unsigned int line, const char *problem);

/* Keeps the good lines and reports the others. Allocates nothing, and does no I/O. */
void tab_parse(struct tab *tab, const char *text, size_t length, tab_report_fn report,
	       const void *context);

/* The options that take no value, and NULL past the last. */
const char *tab_flag_name(unsigned int index);

/* All the options of @entry, joined by commas. The result lasts until the next call. */
const char *tab_options_text(const struct tab_entry *entry);

/* NULL if no good line has that @name. */
const struct tab_entry *tab_find(const struct tab *tab, const char *name);

/* tab_file.c: the result lasts until the next call. A missing TAB_PATH is an empty one. */
const struct tab *tab_load(const char *path, bool quiet);

/* What follows the last @prefix, such as "root=", on the kernel's command line; or nothing. */
struct text cmdline_value(const char *prefix);

/* With ramcache=off, nothing of ramcachetab is hidden or started unasked. */
bool cmdline_disables_caches(void);

#endif
