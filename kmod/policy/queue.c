// SPDX-License-Identifier: GPL-2.0
/* Operations shared by the policies that keep a single queue. */
#include "queue.h"

size_t rc_queue_policy_size(u32 capacity)
{
	return sizeof(struct rc_queue_policy);
}

void rc_queue_policy_init(struct rc_policy *policy)
{
	rc_queue_init(rc_policy_queue(policy));
}

void rc_queue_policy_insert(struct rc_policy *policy, struct rc_node *node)
{
	rc_queue_push(rc_policy_queue(policy), node);
}

void rc_queue_policy_renew(struct rc_policy *policy, struct rc_node *node)
{
	rc_queue_renew(rc_policy_queue(policy), node);
}

struct rc_node *rc_queue_policy_oldest(struct rc_policy *policy)
{
	return rc_queue_oldest(rc_policy_queue(policy));
}

void rc_queue_policy_remove(struct rc_policy *policy, struct rc_node *node, bool evicted)
{
	rc_queue_remove(rc_policy_queue(policy), node);
}
