/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Readers that replay a trace on a device or on a bare origin, against the clock.  Several
 * readers each take an equal stretch of the trace, at places of their own.
 */
#ifndef SIM_REPLAY_H
#define SIM_REPLAY_H

#include "device.h"

#define MAX_READERS 256

struct replay_config {
	const struct origin_kind *origin;
	u32 readers;
};

struct replay;

/* With no @cache, the origin is bare.  Returns NULL if memory is short.  Adds to @traffic. */
struct replay *replay_create(const struct replay_config *config, const struct cache_config *cache,
			     u32 block_bytes, struct traffic *traffic);
void replay_destroy(struct replay *replay);

/* A lone reader may get the trace in several pieces, and more get it in one. */
void replay_run(struct replay *replay, const struct extent *requests, size_t count);

#endif
