/* SPDX-License-Identifier: GPL-2.0 */
/* The commands that are not settings. */
#ifndef RC_ACTIONS_H
#define RC_ACTIONS_H

#include "ramcache.h"

struct rc_reply {
	char *text;
	size_t size;
	size_t used;
};

struct rc_action {
	const char *name;
	/* May block.  Returns 0, 1 if it has written a @reply, or an error. */
	int (*run)(struct ramcache *rc, unsigned int argc, char **argv, struct rc_reply *reply,
		   struct rc_error *error);
	bool has_file;		/* in sysfs, which suits neither many words nor a reply */
};

/* Those that have a file come first.  The last has no name. */
extern const struct rc_action rc_actions[];

/* Why a command failed with @err. */
const char *rc_cause_of(struct ramcache *rc, int err);

#endif
