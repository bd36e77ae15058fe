/* SPDX-License-Identifier: GPL-2.0 */
/* The hit ratio that each value of a setting would give, and which value to advise. */
#ifndef CTL_COMPARISON_H
#define CTL_COMPARISON_H

#include "dev/blockdev.h"

#define MAX_CHOICES 64

struct choice {
	char value[MAX_WORD + 1];	/* as "set" takes it */
	__u64 bytes;			/* of a size; for a compressor, the data that then fits */
	double ratio;			/* in percent */
	bool loses_time;		/* a compressor whose hits cost more than it saves */
};

/* Choices without an estimate are left out. @current is NULL if it is one of those. */
struct comparison {
	const char *setting;
	int count;
	struct choice choice[MAX_CHOICES];
	const struct choice *current, *advised;
};

struct comparisons {
	struct comparison sizes, policies, compressors;
	bool sizes_are_stale;		/* an older module has mixed two policies in them */
};

void compare_settings(struct comparisons *all, const struct blockdev *cache);
bool is_worthwhile(const struct choice *from, const struct choice *to);

#endif
