// SPDX-License-Identifier: GPL-2.0
/*
 * What blktrace writes: a struct blk_io_trace and its payload for each event, in
 * the byte order of the traced machine.  Each CPU has a file, and "-o -" mixes
 * their buffers in one stream, so the requests are collected and sorted by time.
 * As in blkparse's text, they count at the earliest stage that was recorded.
 */
#include <linux/blktrace_api.h>
#include <unistd.h>

#include "trace/read/format.h"

/* Version 2 of the protocol is newer than the headers of most systems. */
#define VERSION_1		0x07
#define VERSION_2		0x08
#define VERSION_MASK		0xff
#define ACTION_MASK		0xff
/* Its categories for zone management and for writing zeroes. */
#define NO_DATA_CATEGORIES	(0x3fULL << 17)

/* Where the fields are that moved. */
static const struct version {
	u8 size, action, action_size, device, payload_size;
} version_1 = { 48, 28, 4, 36, 46 }, version_2 = { 64, 32, 8, 40, 50 };

enum stage { UNCOUNTED, COMPLETED, DISPATCHED, QUEUED };

struct event {
	u64 time, sector;
	u32 bytes, device;
	u64 order:63;	/* settles equal times */
	u64 is_write:1;
};

struct events {
	enum stage stage;	/* the earliest seen, which all of these are from */
	struct event *at;
	size_t count, room;
};

struct record {
	const char *bytes;
	const struct version *version;
	bool big_endian;
};

static u64 field(const struct record *record, size_t offset, size_t size)
{
	return decode_integer(record->bytes + offset, size, record->big_endian);
}

/* Needs only the first four bytes. */
static bool identify(struct record *record)
{
	u32 magic;

	record->big_endian = record->bytes[0] == BLK_IO_TRACE_MAGIC >> 24;
	magic = field(record, 0, sizeof(magic));
	record->version = (magic & VERSION_MASK) == VERSION_1 ? &version_1 :
			  (magic & VERSION_MASK) == VERSION_2 ? &version_2 : NULL;
	return (magic & ~VERSION_MASK) == BLK_IO_TRACE_MAGIC && record->version;
}

static bool blktrace_claims(struct span start)
{
	struct record record = { start.start };

	return span_length(start) >= sizeof(u32) && identify(&record);
}

static enum stage stage_of(u64 action)
{
	u64 categories = action >> BLK_TC_SHIFT;

	if (categories & (BLK_TC_NOTIFY | BLK_TC_PC | BLK_TC_DISCARD | NO_DATA_CATEGORIES) ||
	    !(categories & (BLK_TC_READ | BLK_TC_WRITE)))
		return UNCOUNTED;

	switch (action & ACTION_MASK) {
	case __BLK_TA_QUEUE:
		return QUEUED;
	case __BLK_TA_ISSUE:
		return DISPATCHED;
	case __BLK_TA_COMPLETE:
		return COMPLETED;
	}
	return UNCOUNTED;
}

/* Under overcommit an allocation beyond the machine's memory would succeed. */
static int grow(struct events *events, struct error *error)
{
	size_t room = events->room + events->room / 2 + 1024;
	u64 present = (u64)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
	struct event *at = NULL;

	if (room < present / 2 / sizeof(*at))
		at = reallocarray(events->at, room, sizeof(*at));
	if (!at)
		return fail(error, "too many requests to sort in memory: use blkparse");
	events->at = at;
	events->room = room;
	return 0;
}

static int collect(struct events *events, const struct record *record, struct error *error)
{
	u64 action = field(record, record->version->action, record->version->action_size);
	enum stage stage = stage_of(action);
	struct event event = {
		.time = field(record, offsetof(struct blk_io_trace, time), sizeof(u64)),
		.sector = field(record, offsetof(struct blk_io_trace, sector), sizeof(u64)),
		.bytes = field(record, offsetof(struct blk_io_trace, bytes), sizeof(u32)),
		.device = field(record, record->version->device, sizeof(u32)),
		.is_write = !!(action >> BLK_TC_SHIFT & BLK_TC_WRITE),
	};

	if (stage == UNCOUNTED || stage < events->stage || !event.bytes)
		return 0;
	if (stage > events->stage) {
		events->stage = stage;
		events->count = 0;
	}
	if (events->count == events->room && grow(events, error))
		return -1;
	event.order = events->count;
	events->at[events->count++] = event;
	return 0;
}

/* @name is empty for the first file, which every message names anyway. */
static int read_file(struct parser *parser, struct input *input, const char *name,
		     struct events *events)
{
	const char *of = *name ? " of " : "";
	struct error *error = parser->error;
	unsigned long long position = 0;
	struct span rest;
	ssize_t skipped;

	for (;; position += skipped) {
		struct record record;
		size_t size;

		if (input_peek(input, version_2.size, &rest, error))
			return -1;
		if (!span_length(rest))
			return 0;
		if (span_length(rest) < sizeof(u32))
			break;
		record.bytes = rest.start;
		if (!identify(&record))
			return fail(error, "there is no record of blktrace at byte %llu%s%s",
				    position, of, name);
		if (span_length(rest) < record.version->size)
			break;
		if (collect(events, &record, error))
			return -1;

		size = record.version->size + field(&record, record.version->payload_size, 2);
		skipped = input_skip(input, size, error);
		if (skipped < 0)
			return -1;
		if (skipped < size)
			break;
	}
	add_warning(parser->summary, 0, "the last record%s%s, at byte %llu, was cut off", of, name,
		    position);
	return 0;
}

static int read_other_file(struct parser *parser, const char *path, struct events *events)
{
	struct input *input = input_open(path, parser->error);
	struct error cause;
	int status;

	if (!input) {
		cause = *parser->error;
		return fail(parser->error, "%s: %s", path, cause.text);
	}
	status = read_file(parser, input, path, events);
	input_close(input);
	parser->summary->files++;
	return status;
}

static int compare_events(const void *left, const void *right)
{
	const struct event *a = left, *b = right;

	if (a->time != b->time)
		return a->time < b->time ? -1 : 1;
	return (a->order > b->order) - (a->order < b->order);
}

static int replay(struct parser *parser, struct events *events)
{
	if (events->count)
		qsort(events->at, events->count, sizeof(*events->at), compare_events);

	for (const struct event *event = events->at; events->count--; event++) {
		struct request request = {
			.disk = event->device,
			.offset = scale(event->sector, SECTOR_BYTES),
			.length = event->bytes,
			.is_write = event->is_write,
		};

		if (add_request(parser->accesses, &request, parser->error))
			return -1;
	}
	return 0;
}

static int blktrace_read(struct parser *parser, struct input *input)
{
	const struct trace_options *options = parser->options;
	struct events events = {};
	int status;

	parser->summary->read_in_advance = true;
	status = set_fixed_format(parser, "blktrace binary", SECTOR_BYTES, 1) ?:
		 read_file(parser, input, "", &events);
	for (size_t i = 0; !status && i < options->nr_other_files; i++)
		status = read_other_file(parser, options->other_files[i], &events);
	status = status ?: replay(parser, &events);
	free(events.at);
	return status;
}

const struct binary_format blktrace_format = { blktrace_claims, blktrace_read };
