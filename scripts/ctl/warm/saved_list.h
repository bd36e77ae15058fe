/* SPDX-License-Identifier: GPL-2.0 */
/* The file that save writes and warm reads. The format is in Documentation/saved-list.rst. */
#ifndef CTL_SAVED_LIST_H
#define CTL_SAVED_LIST_H

#include "lib/diagnostic.h"
#include "lib/extents.h"

enum { ID_NAME, ID_ORIGIN, ID_HARDWARE, ID_CONTENT, NR_IDS };

/* The device that a list was saved from. An id is printable, and empty if there is none. */
struct identity {
	__u64 sectors, offset;
	struct text id[NR_IDS];
};

struct saved_list {
	struct identity identity;
	struct extents extents;		/* hottest first */
	__u64 left_out;			/* blocks that were read, but not kept */
};

/* Returns 0, or -1 with errno set. Closes @fd. */
int saved_list_write(const struct saved_list *list, int fd);

/*
 * Check all of the list, for a device of @sectors, and keep its first @max_blocks.
 * Returns 0, or with a @reason -EINVAL for a bad list and -EIO if it cannot be read.
 * Closes @fd. The caller frees the extents in either case.
 */
int saved_list_read(struct saved_list *list, int fd, __u64 sectors, __u64 max_blocks,
		    struct text *reason);

#endif
