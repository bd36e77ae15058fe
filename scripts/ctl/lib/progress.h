/* SPDX-License-Identifier: GPL-2.0 */
/* A line on standard error now and then: rewritten in place on a terminal, and rare in a log. */
#ifndef CTL_PROGRESS_H
#define CTL_PROGRESS_H

#include <linux/types.h>
#include <stdbool.h>

struct progress {
	__u64 due_us;
	bool on_screen;
};

/* The monotonic clock. */
__u64 now_us(void);

struct progress progress_begin(void);

/* Until the next line is due; 0 if it is. */
int progress_wait_ms(const struct progress *progress);

__attribute((format(printf, 2, 3)))
void progress_print(struct progress *progress, const char *format, ...);

/* Call before any other output. */
void progress_clear(struct progress *progress);

#endif
