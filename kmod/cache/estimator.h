/* SPDX-License-Identifier: GPL-2.0 */
/* A cache's shadows (estimate/shadows.h): locking and feeding them, and acting on their choice. */
#ifndef RC_CACHE_ESTIMATOR_H
#define RC_CACHE_ESTIMATOR_H

#include <linux/workqueue.h>

#include "../estimate/recent.h"

struct rc_estimator {
	u32 slice;			/* 0 without shadows */
	bool no_reuse;			/* as rc_shadows_see_no_reuse(); changed under the lock */
	struct rc_shadows __rcu *shadows;	/* replaced under layout_lock and the lock below */

	/* Protects the shadows and the rest.  Process context only. */
	spinlock_t lock ____cacheline_aligned_in_smp;
	bool paused;			/* the holder of layout_lock has the shadows to itself */
	u32 until_upkeep;		/* in samples */
	u64 reads_at_reset;
	u64 reads_at_switch;		/* or at the reset, if that came later */
	struct rc_recent recent;
	struct work_struct follow_choice;
};

/* @follow_choice is queued when "auto" changes its mind. */
void rc_estimator_init(struct rc_estimator *estimator, work_func_t follow_choice);

/* No I/O is left.  May block. */
void rc_estimator_exit(struct rc_estimator *estimator);

/* Free the shadows and use @shadows, which may be NULL.  layout_lock held; may block. */
void rc_estimator_replace(struct rc_estimator *estimator, struct rc_shadows *shadows);

/* Estimate the sizes for the policy @in_force.  layout_lock held; may block. */
void rc_estimator_follow(struct rc_estimator *estimator, const struct rc_policy_ops *in_force);

/* Show the shadows an access to @key, which is in the slice.  Process context. */
void rc_estimator_sample(struct rc_estimator *estimator, u64 key, bool is_read);

/* The cache itself has had hits, whatever the shadows have seen.  Process context. */
void rc_estimator_note_reuse(struct rc_estimator *estimator);

/* Start counting anew.  Process context. */
void rc_estimator_reset(struct rc_estimator *estimator);

/* As rc_shadows_estimate(), or -ENODEV if there are no shadows. */
int rc_estimator_read(struct rc_estimator *estimator, u32 which);

/* Over the recent reads: an estimate, and the real hit ratio.  -ENODEV without shadows. */
int rc_estimator_read_recent(struct rc_estimator *estimator, u32 which);
int rc_estimator_recent_hit_ratio(struct rc_estimator *estimator);

/* With layout_lock or the estimator's own held. */
struct rc_shadows *rc_estimator_shadows(struct rc_estimator *estimator);

/* The @count blocks from @key on are asked for.  No shard is locked. */
static __always_inline void rc_estimator_note(struct rc_estimator *estimator, u64 key,
					      unsigned int count, bool is_read)
{
	u32 slice = READ_ONCE(estimator->slice);

	/* Setting up the loop would cost more than the test. */
	if (likely(count == 1 && !rc_in_slice(key, slice)))
		return;

	for (; slice && count; count--, key++)
		if (unlikely(rc_in_slice(key, slice)))
			rc_estimator_sample(estimator, key, is_read);
}

#endif
