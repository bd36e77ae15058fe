/* SPDX-License-Identifier: GPL-2.0 */
/* Copying and testing strings. */
#ifndef CTL_WORDS_H
#define CTL_WORDS_H

#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>

/* Cut @from short if need be, and say whether it fitted. */
bool copy_text(char *to, size_t size, const char *from);

/* What follows @prefix in @word, or NULL. */
const char *after_prefix(const char *word, const char *prefix);
bool has_suffix(const char *word, const char *suffix);

/* Digits with an optional fraction, as opposed to words such as "not enough samples". */
bool is_number(const char *value);

/* All of @text is a decimal number of 64 bits, or two with a space between them. */
bool read_count(const char *text, __u64 *count);
bool read_pair(const char *text, __u64 *first, __u64 *second);

/* From 1 to @limit of a-z A-Z 0-9 _ . - so that it stays one word wherever it goes. */
bool is_plain(const char *word, size_t limit);

/* Whether a line of that file holds @word, and is no comment. */
bool file_mentions(const char *path, const char *word);

#endif
