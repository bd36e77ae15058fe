// SPDX-License-Identifier: GPL-2.0
/* The messages that have no sysfs file, since they take many words or give a long answer. */
#include <linux/sched/mm.h>

#include "io/ahead/readahead.h"
#include "ramcache.h"
#include "store/compressor.h"

#define RC_MAX_WARM_RANGES	256
#define RC_LISTED_AT_ONCE	400

struct reply {
	char *text;
	size_t size;
	size_t used;
};

/* A reply that fills its buffer makes dmsetup send the message again, with a larger one. */
static __printf(2, 3) void add_line(struct reply *reply, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	reply->used += vscnprintf(reply->text + reply->used, reply->size - reply->used, format,
				  args);
	va_end(args);
}

static int run_list_blocks(struct ramcache *rc, unsigned int argc, char **argv,
			   struct reply *reply, struct rc_error *error)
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
			    struct reply *reply, struct rc_error *error)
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
		err = rc_warm(&rc->io, ranges, count);
	up_read(&rc->suspend_lock);

	if (err)
		rc_refuse(error, "warm: %s", err == -EIO ? "the origin failed" :
			  "the device is suspended; resume it first");
	return err;
}

static int run_warm(struct ramcache *rc, unsigned int argc, char **argv, struct reply *reply,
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
				  struct reply *reply, struct rc_error *error)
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
	return 1;
}

static const struct {
	const char *name;
	int (*run)(struct ramcache *rc, unsigned int argc, char **argv, struct reply *reply,
		   struct rc_error *error);
} messages[] = {
	{ "list_blocks", run_list_blocks },
	{ "sample_compression", run_sample_compression },
	{ "stuck_ranges", run_stuck_ranges },
	{ "warm", run_warm },
};

int rc_message(struct ramcache *rc, unsigned int argc, char **argv, char *result, size_t size)
{
	struct reply reply = { result, size };
	struct rc_error error = {};
	unsigned int i, noio;
	int err;

	for (i = 0; strcasecmp(argv[0], messages[i].name); i++)
		if (i + 1 == ARRAY_SIZE(messages))
			return rc_command(rc, argc, argv);

	/* Reclaim must not write to this device, which may be suspended. */
	noio = memalloc_noio_save();
	err = messages[i].run(rc, argc - 1, argv + 1, &reply, &error);
	memalloc_noio_restore(noio);

	if (err < 0 && error.text[0])
		DMERR("%s: %s", rc->io.name, error.text);
	return err;
}
