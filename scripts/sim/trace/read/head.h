/* SPDX-License-Identifier: GPL-2.0 */
/* The first lines of a text trace, kept so that its layout can be judged before it is parsed. */
#ifndef SIM_HEAD_H
#define SIM_HEAD_H

#include "input.h"

#define HEAD_LINES	1024
#define HEAD_COMMENTS	8

struct line {
	struct span text;	/* not trimmed, and followed by a NUL */
	u64 number;
	bool unterminated;
};

struct head {
	unsigned int nr_lines, nr_comments, nr_later;
	struct line lines[HEAD_LINES];
	/* The last ones above the first line, without their '#': one may be the header. */
	struct line comments[HEAD_COMMENTS];
	/* The first ones below that line, as they stand: one may head a joined file. */
	struct line later[HEAD_LINES];
};

/* @head starts zeroed, and needs head_free() even after a failure. */
int head_read(struct head *head, struct input *input, struct error *error);
void head_free(struct head *head);

#endif
