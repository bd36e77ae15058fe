/* SPDX-License-Identifier: GPL-2.0 */
/* A cache of block numbers with no data behind them: one shard, as far as a policy can tell. */
#ifndef RC_ESTIMATE_KEYCACHE_H
#define RC_ESTIMATE_KEYCACHE_H

#include "../policy/evictor.h"

struct rc_keycache;

/* Bytes for each key, apart from the policy's. */
#define RC_KEYCACHE_ENTRY_SIZE (sizeof(struct rc_node) + 2 * sizeof(u32))

/* Creating, switching and destroying may block.  Without memory, nothing is changed. */
struct rc_keycache *rc_keycache_create(const struct rc_policy_ops *ops, u32 capacity,
				       const struct rc_tuning *tuning);
bool rc_keycache_switch(struct rc_keycache *cache, const struct rc_policy_ops *ops);
void rc_keycache_destroy(struct rc_keycache *cache);

size_t rc_keycache_memory(const struct rc_keycache *cache);
u32 rc_keycache_tick_traffic(const struct rc_keycache *cache);

/* Returns true for a hit.  @generation is that of the aging timer. */
bool rc_keycache_access(struct rc_keycache *cache, u64 key, u32 generation);

#endif
