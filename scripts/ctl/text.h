/* SPDX-License-Identifier: GPL-2.0 */
/* Messages, and other people's text made safe to put in them. */
#ifndef CTL_TEXT_H
#define CTL_TEXT_H

#include <err.h>
#include <stdbool.h>
#include <stdio.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))

/* Returned by value, so that quote(word).text can be an argument. */
struct text {
	char text[520];
};

static inline int failure(int unused)
{
	return -1;
}

/* Both yield -1. fail() prints; refuse() leaves that to the caller. */
#define fail(...) failure((warnx(__VA_ARGS__), 0))
#define refuse(reason, ...) failure(snprintf((reason)->text, sizeof(struct text), __VA_ARGS__))

/* Cut @from short if need be, and say whether it fitted. */
bool copy_text(char *to, size_t size, const char *from);

/* What follows @prefix in @word, or NULL. */
const char *after_prefix(const char *word, const char *prefix);
bool has_suffix(const char *word, const char *suffix);

/* Digits with an optional fraction, as opposed to words such as "not enough samples". */
bool is_number(const char *value);

/* With \xNN for every byte that is not printable ASCII. */
struct text printable(const char *word);

/* Printable, in quotes, and cut short. */
struct text quote(const char *word);

#endif
