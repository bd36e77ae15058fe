/* SPDX-License-Identifier: GPL-2.0 */
/* A line of progress on standard error: rewritten in place on a terminal, and rare in a log. */
#ifndef COMMON_METER_H
#define COMMON_METER_H

#include <linux/types.h>
#include <stdbool.h>

struct meter_style {
	unsigned int first_ms;			/* until the first line */
	unsigned int terminal_ms, log_ms;	/* between lines */
	const char *before, *after, *erase;	/* what a terminal gets around a line, and to end */
};

struct meter {
	const struct meter_style *style;
	__u64 due_us;
	bool on_screen;
};

__u64 monotonic_us(void);

struct meter meter_start(const struct meter_style *style);

/* Until the next line is due; 0 if it is. */
int meter_wait_ms(const struct meter *meter);

__attribute((format(printf, 2, 3)))
void meter_print(struct meter *meter, const char *format, ...);

/* Call before any other output. */
void meter_clear(struct meter *meter);

#endif
