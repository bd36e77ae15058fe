/* SPDX-License-Identifier: GPL-2.0 */
/* Sizes as people write them. Every unit is a power of 1,024, in either case of letters. */
#ifndef COMMON_PARSE_SIZE_H
#define COMMON_PARSE_SIZE_H

#include <linux/types.h>
#include <stddef.h>

/*
 * Read all @length bytes of @text, which needs no NUL, as a size: 64, 64B, 64M, 64 MB, 64MiB
 * or 1.5G, with K, M, G or T. Prints nothing.
 * Returns 0 and sets @bytes, -EINVAL if it is no size, or -ERANGE if it needs over 64 bits.
 */
int parse_size(const char *text, size_t length, __u64 *bytes);

/* @bytes in the largest unit that they fill, whose letter goes to @unit: B, K, M, G or T. */
double size_in_unit(__u64 bytes, char *unit);

#endif
