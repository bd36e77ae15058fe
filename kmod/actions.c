// SPDX-License-Identifier: GPL-2.0
/* The commands that are not settings. */
#include "actions.h"
#include "cache/compressed/compression.h"
#include "cache/range.h"
#include "io/ahead/warm.h"

#define RC_MAX_WARM_RANGES	256
#define RC_LISTED_AT_ONCE	400

const char *rc_cause_of(struct ramcache *rc, int err)
{
	if (err == -ENOMEM)
		return "out of memory";
	if (rc_writeback_paused(&rc->io.writeback))
		return "the device is suspended; resume it first";
	return "the origin failed";
}

/* An action is set off by "1", or in a message by nothing at all. */
static int check_trigger(const char *action, const char *allowed, unsigned int argc, char **argv,
			 struct rc_error *error)
{
	if (argc > 1 || (argc && strcmp(argv[0], "1")))
		return rc_refuse_word(error, action, argv[argc - 1], "%s; allowed: %s",
				      argc > 1 ? "is a word too many" : "is not valid", allowed);
	return 0;
}

static int run_flush(struct ramcache *rc, unsigned int argc, char **argv, struct rc_reply *reply,
		     struct rc_error *error)
{
	int err = check_trigger("flush", "1", argc, argv, error);

	if (err)
		return err;

	err = rc_writeback_flush(&rc->io.writeback);
	if (err)
		rc_refuse(error, "flush: error %d: %s", err, rc_cause_of(rc, err));
	return err;
}

static int run_drop(struct ramcache *rc, unsigned int argc, char **argv, struct rc_reply *reply,
		    struct rc_error *error)
{
	u64 start = 0, end = rc->io.origin.length;
	int err;

	if (argc == 2)
		err = rc_parse_range("drop", argv, end, &start, &end, error);
	else
		err = check_trigger("drop", "1, or <sector> <count>", argc, argv, error);

	if (!err)
		rc_cache_drop(&rc->io.cache, start, end);
	return err;
}

static int run_abandon(struct ramcache *rc, unsigned int argc, char **argv, struct rc_reply *reply,
		       struct rc_error *error)
{
	int err = check_trigger("abandon", "1", argc, argv, error);

	if (err)
		return err;

	err = rc_writeback_abandon(&rc->io.writeback);
	if (err)
		rc_refuse(error, "abandon: %s", rc_cause_of(rc, err));
	return err;
}

static int run_reset_stats(struct ramcache *rc, unsigned int argc, char **argv,
			   struct rc_reply *reply, struct rc_error *error)
{
	int err = check_trigger("reset_stats", "1", argc, argv, error);

	if (err)
		return err;

	rc_counters_reset(&rc->io.cache.counters);
	rc_estimator_reset(&rc->io.cache.estimator);
	return 0;
}

/* A reply that fills its buffer makes dmsetup send the message again, with a larger one. */
static __printf(2, 3) void add_line(struct rc_reply *reply, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	reply->used += vscnprintf(reply->text + reply->used, reply->size - reply->used, format,
				  args);
	va_end(args);
}

static int run_list_blocks(struct ramcache *rc, unsigned int argc, char **argv,
			   struct rc_reply *reply, struct rc_error *error)
{
	struct rc_listed_block *blocks;
	unsigned int count, i;
	u64 position;

	if (argc != 1)
		return rc_refuse(error, "list_blocks: %u words follow; allowed: <cursor>", argc);
	if (rc_parse_number("list_blocks", argv[0], 0, U64_MAX, &position, error))
		return -EINVAL;

	blocks = kvmalloc_array(RC_LISTED_AT_ONCE, sizeof(*blocks), GFP_KERNEL);
	if (!blocks)
		return -ENOMEM;

	count = rc_cache_list(&rc->io.cache, &position, blocks, RC_LISTED_AT_ONCE);
	if (position == U64_MAX)
		add_line(reply, "end\n");
	else
		add_line(reply, "next %llu\n", position);
	for (i = 0; i < count; i++)
		add_line(reply, "%llu %u\n", blocks[i].key, blocks[i].heat);
	kvfree(blocks);
	return 1;
}

static void add_range_line(sector_t start, sector_t end, void *reply)
{
	add_line(reply, "%llu-%llu\n", start, end - 1);
}

static int run_stuck_ranges(struct ramcache *rc, unsigned int argc, char **argv,
			    struct rc_reply *reply, struct rc_error *error)
{
	if (argc)
		return rc_refuse_word(error, "stuck_ranges", argv[0],
				      "is a word too many; allowed: none");

	add_line(reply, "%s", "");
	return rc_writeback_list_stuck(&rc->io.writeback, add_range_line, reply) ?: 1;
}

static int warm_unless_suspended(struct ramcache *rc, const struct rc_range *ranges,
				 unsigned int count, struct rc_error *error)
{
	int err = -EBUSY;

	down_read(&rc->suspend_lock);
	if (rc->running)
		err = rc_warm(&rc->io, ranges, count, &rc->suspending);
	up_read(&rc->suspend_lock);

	if (err && err != -ENOMEM)
		rc_refuse(error, "warm: %s", err == -EIO ? "the origin failed" :
			  "the device is suspended; resume it first");
	return err;
}

static int run_warm(struct ramcache *rc, unsigned int argc, char **argv, struct rc_reply *reply,
		    struct rc_error *error)
{
	unsigned int count = argc / 2, i;
	struct rc_range *ranges;
	int err = 0;

	if (!argc || argc % 2 || count > RC_MAX_WARM_RANGES)
		return rc_refuse(error,
				 "warm: %u words follow; allowed: 1 to %d of <sector> <count>",
				 argc, RC_MAX_WARM_RANGES);

	ranges = kmalloc_array(count, sizeof(*ranges), GFP_KERNEL);
	if (!ranges)
		return -ENOMEM;

	for (i = 0; !err && i < count; i++)
		err = rc_parse_range("warm", argv + 2 * i, rc->io.origin.length, &ranges[i].start,
				     &ranges[i].end, error);
	if (!err)
		err = warm_unless_suspended(rc, ranges, count, error);
	kfree(ranges);
	return err;
}

static const char *compressor_name(unsigned int index)
{
	return rc_algorithm_name(RC_LZ4 + index);
}

static int run_sample_compression(struct ramcache *rc, unsigned int argc, char **argv,
				  struct rc_reply *reply, struct rc_error *error)
{
	struct rc_compression_sample sample;
	u64 index;
	int err;

	if (argc != 1)
		return rc_refuse(error, "sample_compression: %u words follow; allowed: lz4 or zstd",
				 argc);
	if (rc_parse_choice("sample_compression", argv[0], compressor_name, &index, error))
		return -EINVAL;

	err = rc_cache_sample_compression(&rc->io.cache, RC_LZ4 + index, &sample);
	if (err) {
		rc_refuse_word(error, "sample_compression", argv[0], "cannot be used: %s",
			       rc_compressor_error(err));
		return err;
	}

	add_line(reply, "%llu %llu\n", sample.plain_bytes, sample.stored_bytes);
	add_line(reply, "%llu\n", sample.decode_ns);
	return 1;
}

const struct rc_action rc_actions[] = {
	{ "flush", run_flush, .has_file = true },
	{ "drop", run_drop, .has_file = true },
	{ "reset_stats", run_reset_stats, .has_file = true },
	{ "abandon", run_abandon, .has_file = true },
	{ "list_blocks", run_list_blocks },
	{ "sample_compression", run_sample_compression },
	{ "stuck_ranges", run_stuck_ranges },
	{ "warm", run_warm },
	{}
};
