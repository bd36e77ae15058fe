/* SPDX-License-Identifier: GPL-2.0 */
/*
 * LVM's settings filter and global_filter. The first pattern that matches a name decides
 * for that name. A device passes if any of its names is accepted, or none is rejected.
 */
#ifndef CTL_LVM_FILTER_H
#define CTL_LVM_FILTER_H

#include "lib/diagnostic.h"

/* The names of a device, or the patterns of a filter. Begin with a zeroed one. */
struct strings {
	char **item;
	size_t count, allocated;
};

void strings_append(struct strings *strings, const char *text);
void strings_prepend(struct strings *strings, const char *text);
void strings_free(struct strings *strings);

/* The patterns that LVM has for @setting. */
struct strings filter_load(const char *setting);

/* 'a' if the filter accepts @name, 'r' if it rejects it, and 0 if no pattern matches. */
char filter_verdict(const struct strings *filter, const char *name);
bool filter_passes(const struct strings *filter, const struct strings *names);

/* Put a pattern first that gives @verdict for just @name. */
void filter_decide(struct strings *filter, char verdict, const char *name);

/* To stderr, as lvm.conf has it. */
void filter_print(const struct strings *filter, const char *setting);

#endif
