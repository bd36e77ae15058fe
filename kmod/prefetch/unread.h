/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A block that was read ahead or prefetched is not shown to the policy until it
 * is read, so no policy can evict it at once or learn from it.  It waits in a
 * queue of its shard's own, for as many admissions as a third of the shard holds.
 *
 * The caller serialises the calls on one queue.
 */
#ifndef RC_PREFETCH_UNREAD_H
#define RC_PREFETCH_UNREAD_H

#include "../policy/evictor.h"
#include "streams.h"

struct rc_unread {
	struct list_head nodes;
	u32 admissions;		/* to the shard, of any kind */
};

static inline void rc_unread_add(struct rc_unread *unread, struct rc_node *node)
{
	node->time = unread->admissions;
	list_add_tail(&node->list, &unread->nodes);
}

/* The node that should leave a shard of @count blocks next, still held; or NULL. */
static inline struct rc_node *rc_next_victim(struct rc_unread *unread, struct rc_evictor *evictor,
					     u32 count)
{
	struct rc_node *oldest = list_first_entry_or_null(&unread->nodes, struct rc_node, list);

	if (oldest && unread->admissions - oldest->time > count / RC_READ_AHEAD_SHARE)
		return oldest;
	return rc_evictor_victim(evictor) ?: oldest;
}

#endif
