// SPDX-License-Identifier: GPL-2.0
/*
 * Aging: each tick shifts a block's 8-bit history right, and its reference bit
 * enters at the top.  The lowest history goes.  A reference bit that is still
 * waiting for its tick ranks above them all.
 */
#include "ranks.h"

#define NR_HISTORIES (RC_HISTORY_MASK + 1)

static size_t aging_size(u32 capacity)
{
	return rc_ranks_size(NR_HISTORIES);
}

static void aging_init(struct rc_policy *policy)
{
	rc_ranks_init(policy, NR_HISTORIES, rc_node_history);
}

static void aging_tick(struct rc_policy *policy)
{
	u32 history;

	for (history = 1; history < NR_HISTORIES; history++)
		rc_ranks_lower(policy, history, history >> 1);
}

const struct rc_policy_ops rc_aging_ops = {
	.name = "aging",
	.size = aging_size,
	.init = aging_init,
	.insert = rc_ranks_insert,
	.victim = rc_ranks_victim,
	.remove = rc_ranks_remove,
	.tick = aging_tick,
};
