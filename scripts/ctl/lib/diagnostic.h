/* SPDX-License-Identifier: GPL-2.0 */
/* Error messages, and other people's text made safe to put in them. */
#ifndef CTL_DIAGNOSTIC_H
#define CTL_DIAGNOSTIC_H

#include <stdio.h>

#include "lib/words.h"

/* The module's headers bring their own. */
#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#endif

/* Returned by value, so that quote(word).text can be an argument. */
struct text {
	char text[520];
};

/* As warnx(), unless diverted. */
__attribute((format(printf, 1, 2)))
void alert(const char *format, ...);

/* From now on the first alert goes to @fd, as it is, and the others nowhere. */
void divert_alerts(int fd);

/* Ends the program unless the memory was @allocated. */
void need_memory(bool allocated);

static inline int failure(int unused)
{
	return -1;
}

/* fail() prints, and refuse() leaves that to the caller. Each yields -1. */
#define fail(...) failure((alert(__VA_ARGS__), 0))
#define refuse(reason, ...) failure(snprintf((reason)->text, sizeof(struct text), __VA_ARGS__))

/* @where is empty, or names a file and line. */
#define warning(where, format, ...) alert("%swarning: " format, where, ##__VA_ARGS__)

/* As sprintf(), but cut short to fit. */
__attribute((format(printf, 1, 2)))
struct text formatted(const char *format, ...);

/* With \xNN for every byte that is not printable ASCII. */
struct text printable(const char *word);

/* Printable, in quotes, and cut short. */
struct text quote(const char *word);

#endif
