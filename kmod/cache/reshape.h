/* SPDX-License-Identifier: GPL-2.0 */
/* Changing the policy or the capacity under load. */
#ifndef RC_CACHE_RESHAPE_H
#define RC_CACHE_RESHAPE_H

#include "cache.h"

/*
 * Change policy, capacity or estimates under load; an automatic @shape needs no
 * policy.  May block.  Returns 0, or -ENOMEM with nothing changed.
 */
int rc_cache_reshape(struct rc_cache *cache, struct rc_shape shape);

/*
 * As rc_cache_reshape(), for the capacity alone.  Busy and dirty blocks can keep a
 * cache that has shrunk above it until they settle.
 */
int rc_cache_resize(struct rc_cache *cache, unsigned long capacity);

/*
 * Switch to the policy that "auto" has chosen.  May block.  Without memory the
 * policy stays as it is, until the choice changes again.
 */
void rc_cache_follow_choice(struct rc_cache *cache);

#endif
