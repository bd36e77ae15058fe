/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interface that an eviction policy implements.
 *
 * A policy orders nodes.  It sees no bio, page or lock, so the same file also
 * builds in user space.  Its user serialises all calls on one instance, and may
 * make them in interrupt context: no operation may block or allocate.  All the
 * memory an instance needs comes with it, zeroed, from rc_policy_create().
 *
 * On a miss the calls are: miss(), then victim() and remove() until there is
 * room, then insert().  A victim that cannot go yet (it is dirty, or under I/O)
 * is removed all the same, as not evicted, and inserted again once it can.  So
 * a policy never meets the same refusal twice and needs no code for one, but
 * it may be asked for a victim while it holds fewer nodes than its capacity.
 */
#ifndef RC_POLICY_POLICY_H
#define RC_POLICY_POLICY_H

#include "node.h"

/* Keeps the arrays of one instance within what kvmalloc() will hand out. */
#define RC_POLICY_MAX_CAPACITY (32U * 1024 * 1024)

/* See rc_evictor_limit_search(). */
#define RC_MAX_SEARCH 65536

/* The parameters that users can set. */
struct rc_tuning {
	u32 lru_k_depth;	/* the K */
	u32 lru_k_period;	/* of correlated references, in accesses */
};

#define RC_DEFAULT_LRU_K_DEPTH	2
#define RC_MAX_LRU_K_DEPTH	4	/* what node->past[] holds */
#define RC_DEFAULT_LRU_K_PERIOD	8
#define RC_MAX_LRU_K_PERIOD	1024

#define RC_DEFAULT_TUNING { RC_DEFAULT_LRU_K_DEPTH, RC_DEFAULT_LRU_K_PERIOD }

/* The first member of every policy's own state. */
struct rc_policy {
	const struct rc_policy_ops *ops;
	struct rc_tuning tuning;
	u32 capacity;		/* count never exceeds it */
	u32 generation;		/* of the aging timer */
	u32 epoch;		/* unless 0, hit() is not called for a node with this time */
	u8 tag;			/* node->owner of its nodes */

	/* Hits read the epoch, and every miss writes these. */
	u32 count ____cacheline_aligned_in_smp;	/* changes after insert() and remove() return */
	s64 allowance;		/* nodes that victim() may still pass over */
};

struct rc_policy_ops {
	const char *name;

	/* Bytes of state for @capacity nodes. */
	size_t (*size)(u32 capacity);

	/* Set up zeroed state. */
	void (*init)(struct rc_policy *policy);

	/* Optional.  @key is about to be inserted; consult what is known of it. */
	void (*miss)(struct rc_policy *policy, u64 key);

	/* Take in a block that has just been accessed for the first time. */
	void (*insert)(struct rc_policy *policy, struct rc_node *node);

	/*
	 * Optional, insert() by default.  Take over a block from another
	 * instance.  Blocks arrive coldest first, with node->use intact.
	 */
	void (*adopt)(struct rc_policy *policy, struct rc_node *node);

	/*
	 * Optional.  @node was accessed again.  A policy that can do with
	 * node->use leaves this out, and its hits take no lock.
	 */
	void (*hit)(struct rc_policy *policy, struct rc_node *node);

	/* Return the node that should go next, still held.  count is not 0. */
	struct rc_node *(*victim)(struct rc_policy *policy);

	/* Let go of @node.  Only an @evicted one is to be remembered. */
	void (*remove)(struct rc_policy *policy, struct rc_node *node, bool evicted);

	/*
	 * Optional if nodes are held by node->list alone.  @to is a copy of
	 * @from, and takes its place.
	 */
	void (*relocate)(struct rc_policy *policy, struct rc_node *from, struct rc_node *to);

	/* Optional.  node->dirty has changed. */
	void (*dirtied)(struct rc_policy *policy, struct rc_node *node);

	/* Optional.  The generation has advanced.  Must take constant time. */
	void (*tick)(struct rc_policy *policy);
};

#define RC_NR_POLICIES	17
/* "auto" has a name and an index, but is no policy of its own; see estimate/chooser.h. */
#define RC_AUTO_POLICY	RC_NR_POLICIES

/* In the order in which they are listed to users.  Both give NULL past the last. */
const struct rc_policy_ops *rc_policy_by_index(unsigned int index);
const char *rc_policy_name(unsigned int index);
unsigned int rc_policy_index(const struct rc_policy_ops *ops);

/* Safe without the lock, as a hint. */
static inline bool rc_policy_ignores_hit(const struct rc_policy *policy, const struct rc_node *node)
{
	u32 epoch = READ_ONCE(policy->epoch);

	return epoch && READ_ONCE(node->time) == epoch;
}

/* victim() asks before it passes over a node, and returns that node if it may not. */
static inline bool rc_policy_may_spare(struct rc_policy *policy)
{
	return policy->allowance-- > 0;
}

/* Creating and destroying may block.  rc_policy_create() returns NULL if memory is short. */
struct rc_policy *rc_policy_create(const struct rc_policy_ops *ops, u32 capacity,
				   const struct rc_tuning *tuning);
void rc_policy_destroy(struct rc_policy *policy);

/*
 * The fewest accesses between two ticks.  Time alone must not age a cache: at
 * a trickle of I/O every block would soon look unused.  A policy with a hand
 * clears its own bits and wants only the stalest to lapse; one that lives on
 * ticks needs them more often.
 */
u64 rc_policy_tick_traffic(const struct rc_policy_ops *ops, u64 capacity);

extern const struct rc_policy_ops rc_lru_ops, rc_clock_ops, rc_fifo_ops, rc_second_chance_ops,
	rc_nru_ops, rc_aging_ops, rc_lfu_ops, rc_mru_ops, rc_filo_ops, rc_random_ops, rc_lru_k_ops,
	rc_2q_ops, rc_mq_ops, rc_arc_ops, rc_lirs_ops, rc_s3fifo_ops, rc_predictive_ops;

#define RC_DEFAULT_POLICY "auto"

#endif
