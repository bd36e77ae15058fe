/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How long the streams that have ended lately were, and so how far one is likely to go on.
 *
 * Any number of callers may run at once, with no lock: a race loses a lesson.
 */
#ifndef RC_PREFETCH_LENGTHS_H
#define RC_PREFETCH_LENGTHS_H

#include "../estimate/prices.h"

/* Exact up to 32 blocks, and then 16 classes for each doubling, up to 16,384. */
#define RC_NR_LENGTH_CLASSES 176

/* Starts as zeroes. */
struct rc_lengths {
	u16 reached[RC_NR_LENGTH_CLASSES];	/* how many got into each class; old ones fade */
};

void rc_lengths_note(struct rc_lengths *lengths, u64 length);

/* The blocks, up to @most, by which a stream of @length has at least that @chance to go on. */
u32 rc_lengths_reach(const struct rc_lengths *lengths, u64 length, u32 chance, u32 most);

#endif
