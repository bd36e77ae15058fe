// SPDX-License-Identifier: GPL-2.0
/*
 * Of the streams that got as far as one has, so many went on to a given length.  Streams that
 * have not ended are unknown, so a fraction of a stream stands in for them: one that has an
 * even chance to double whatever length it has.
 */
#include "lengths.h"

#define CLASS_BITS	4
#define ONE_STREAM	1024
#define FADING		32
#define UNKNOWN_STREAMS	(ONE_STREAM / 2)

/* Where their lengths are known, little time is to be gained by overshooting them. */
#define ENOUGH_STREAMS	(4 * ONE_STREAM)
#define KNOWN_CHANCE	(RC_CERTAIN / 8 * 7)

/* @length is not 0. */
static u32 class_of(u64 length)
{
	u32 shift = ilog2((length - 1) >> CLASS_BITS | 1);

	return min_t(u64, (shift << CLASS_BITS) + ((length - 1) >> shift), RC_NR_LENGTH_CLASSES);
}

static u32 longest_of(u32 class)
{
	u32 shift = max(class >> CLASS_BITS, 1U) - 1;

	return (class - (shift << CLASS_BITS) + 1) << shift;
}

void rc_lengths_note(struct rc_lengths *lengths, u64 length)
{
	u32 last = class_of(length), class;

	for (class = 0; class < RC_NR_LENGTH_CLASSES; class++) {
		u32 reached = READ_ONCE(lengths->reached[class]);

		if (!reached && class > last)
			break;
		WRITE_ONCE(lengths->reached[class],
			   reached * (FADING - 1) / FADING + (class <= last ? ONE_STREAM : 0));
	}
}

static u32 reached(const struct rc_lengths *lengths, u32 class)
{
	return class < RC_NR_LENGTH_CLASSES ? READ_ONCE(lengths->reached[class]) : 0;
}

u32 rc_lengths_reach(const struct rc_lengths *lengths, u64 length, u32 chance, u32 most)
{
	u32 class = class_of(length), known = reached(lengths, class);
	u64 needed, end = length;

	if (chance >= RC_CERTAIN)
		return 0;
	if (!known)
		return min_t(u64, div_u64(length * (RC_CERTAIN - chance), chance ?: 1), most);

	if (known > ENOUGH_STREAMS)
		chance = max_t(u32, chance, KNOWN_CHANCE);
	needed = (u64)(known + UNKNOWN_STREAMS) * chance;
	for (; end < length + most; class++) {
		u32 longest = longest_of(class);
		u64 streams = reached(lengths, class) + div_u64(UNKNOWN_STREAMS * length, longest);

		if (streams * RC_CERTAIN < needed)
			break;
		end = max_t(u64, end, longest);
	}
	return min_t(u64, end - length, most);
}
