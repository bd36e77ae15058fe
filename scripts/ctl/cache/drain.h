/* SPDX-License-Identifier: GPL-2.0 */
/* Sending messages to a cache, and getting its dirty data out. */
#ifndef CTL_DRAIN_H
#define CTL_DRAIN_H

#include "cache/range.h"
#include "meter.h"

extern const struct meter_style progress_style;

/* With --dry-run, the message is only printed. */
int send_message(const struct blockdev *cache, const char *message);
int flush_cache(const struct blockdev *cache);
int drop_range(const struct blockdev *cache, struct range range);

/* Send @message, which writes dirty data out, and show the progress. */
int drain(const struct blockdev *cache, const char *message);
int leave_writeback(const struct blockdev *cache);
void return_to_writeback(const struct blockdev *cache);

/* stuck.c: a line for each range of sectors that the origin has refused. */
int print_stuck_ranges(const struct blockdev *cache, const char *indent);

/* stuck.c: the refused ranges, under a line that says they are about to be given up. */
int announce_loss(const struct blockdev *cache);

/* stuck.c: false if the module is too old. */
bool can_list_stuck(const struct blockdev *cache);

#endif
