/* SPDX-License-Identifier: GPL-2.0 */
/* Sizes in arguments and in reports. */
#ifndef CTL_SIZE_H
#define CTL_SIZE_H

#include <linux/types.h>

#include "lib/diagnostic.h"

#define MIN_CACHE_SIZE	(256ULL << 10)
#define MAX_SIZE	(1024ULL << 40)

/* Such as 512M, 2GB or 1.5GiB, up to MAX_SIZE. Returns 0, or -1 with a @reason. */
int size_parse(const char *word, __u64 *bytes, struct text *reason);

/* As size_parse(), or a percentage of this machine's RAM. */
int size_parse_memory(const char *word, __u64 *bytes, struct text *reason);

/* Whether @word is a number with a unit, or a percentage. */
bool looks_like_size(const char *word);

__u64 size_of_ram(void);

/* To one decimal, such as 1.5G. */
struct text size_rounded(__u64 bytes);

/* In the largest unit that loses nothing, such as 1536M. The module reads this form. */
struct text size_exact(__u64 bytes);

#endif
