// SPDX-License-Identifier: GPL-2.0
/* What each setting does to a running cache. */
#include "apply.h"
#include "cache/compressed/compression.h"
#include "cache/reshape.h"
#include "io/device.h"

struct rc_shape rc_config_shape(const struct rc_config *config)
{
	return (struct rc_shape) {
		.policy = rc_policy_by_index(config->value[RC_SET_POLICY]),
		.capacity = rc_config_blocks(config),
		.tuning.lru_k_depth = config->value[RC_SET_LRU_K_DEPTH],
		.tuning.lru_k_period = config->value[RC_SET_LRU_K_PERIOD],
		.estimates = config->value[RC_SET_ESTIMATES],
		.automatic = config->value[RC_SET_POLICY] == RC_AUTO_POLICY,
	};
}

static int apply_shape(struct rc_io *io, const struct rc_config *config)
{
	return rc_cache_reshape(&io->cache, rc_config_shape(config));
}

static int apply_mode(struct rc_io *io, const struct rc_config *config)
{
	return rc_io_set_mode(io, config->value[RC_SET_MODE]);
}

static unsigned long percent_of_cache(const struct rc_config *config, enum rc_setting_id ratio)
{
	return div_u64(rc_config_blocks(config) * config->value[ratio], 100);
}

static int apply_dirty_limits(struct rc_io *io, const struct rc_config *config)
{
	rc_writeback_set_limits(&io->writeback, percent_of_cache(config, RC_SET_DIRTY_RATIO),
				percent_of_cache(config, RC_SET_DIRTY_BACKGROUND_RATIO));
	return 0;
}

static int apply_cache_size(struct rc_io *io, const struct rc_config *config)
{
	return rc_io_resize(io, rc_config_blocks(config)) ?: apply_dirty_limits(io, config);
}

static int apply_min_size(struct rc_io *io, const struct rc_config *config)
{
	rc_store_set_floor(&io->cache.store,
			   DIV_ROUND_UP_ULL(config->value[RC_SET_MIN_SIZE], PAGE_SIZE));
	return 0;
}

static int apply_dirty_expire(struct rc_io *io, const struct rc_config *config)
{
	rc_writeback_set_expiry(&io->writeback, config->value[RC_SET_DIRTY_EXPIRE]);
	return 0;
}

/* With flushes ignored, nobody waits for the dirty data. */
static int apply_dirty_time_limit(struct rc_io *io, const struct rc_config *config)
{
	rc_writeback_set_time_limit(&io->writeback, config->value[RC_SET_IGNORE_FLUSH] ? 0 :
						    config->value[RC_SET_DIRTY_TIME_LIMIT]);
	return 0;
}

static int apply_ignore_flush(struct rc_io *io, const struct rc_config *config)
{
	if (config->value[RC_SET_IGNORE_FLUSH])
		DMWARN("%s: unsafe_ignore_flush is on: a crash will lose data that was synced",
		       io->name);
	WRITE_ONCE(io->ignore_flush, config->value[RC_SET_IGNORE_FLUSH]);
	return apply_dirty_time_limit(io, config);
}

static int apply_aging_interval(struct rc_io *io, const struct rc_config *config)
{
	rc_aging_set_interval(&io->cache.aging, config->value[RC_SET_AGING_INTERVAL]);
	return 0;
}

static int apply_streams(struct rc_io *io, const struct rc_config *config)
{
	u64 cutoff = DIV_ROUND_UP_ULL(config->value[RC_SET_SEQUENTIAL_CUTOFF], PAGE_SIZE);

	return rc_io_set_streams(io, config->value[RC_SET_READAHEAD] * SZ_1K >> PAGE_SHIFT,
				 min_t(u64, cutoff, ULONG_MAX), config->value[RC_SET_PREFETCH]);
}

static int apply_max_age(struct rc_io *io, const struct rc_config *config)
{
	WRITE_ONCE(io->cache.max_age, msecs_to_jiffies(config->value[RC_SET_MAX_AGE]));
	return 0;
}

static int apply_compress(struct rc_io *io, const struct rc_config *config)
{
	return rc_cache_set_compression(&io->cache, config->value[RC_SET_COMPRESS]);
}

static int (*const appliers[RC_NR_SETTINGS])(struct rc_io *io, const struct rc_config *config) = {
	[RC_SET_POLICY] = apply_shape,
	[RC_SET_MODE] = apply_mode,
	[RC_SET_CACHE_SIZE] = apply_cache_size,
	[RC_SET_MIN_SIZE] = apply_min_size,
	[RC_SET_AGING_INTERVAL] = apply_aging_interval,
	[RC_SET_READAHEAD] = apply_streams,
	[RC_SET_SEQUENTIAL_CUTOFF] = apply_streams,
	[RC_SET_MAX_AGE] = apply_max_age,
	[RC_SET_DIRTY_BACKGROUND_RATIO] = apply_dirty_limits,
	[RC_SET_DIRTY_RATIO] = apply_dirty_limits,
	[RC_SET_DIRTY_EXPIRE] = apply_dirty_expire,
	[RC_SET_IGNORE_FLUSH] = apply_ignore_flush,
	[RC_SET_LRU_K_DEPTH] = apply_shape,
	[RC_SET_LRU_K_PERIOD] = apply_shape,
	[RC_SET_ESTIMATES] = apply_shape,
	[RC_SET_DIRTY_TIME_LIMIT] = apply_dirty_time_limit,
	[RC_SET_PREFETCH] = apply_streams,
	[RC_SET_COMPRESS] = apply_compress,
};

int rc_setting_apply(struct rc_io *io, const struct rc_config *config, enum rc_setting_id id)
{
	return rc_settings[id].is_fixed ? 0 : appliers[id](io, config);
}
