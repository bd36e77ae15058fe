// SPDX-License-Identifier: GPL-2.0
/* The records of VMware's vscsiStats, in which CloudPhysics published its traces. */
#include "trace/read/format.h"
#include "trace/read/operation.h"

#define LBN_OFFSET	16
#define LARGEST_RECORD	40

/* Little-endian.  A 16-bit command is followed by a 16-bit version, whose high byte counts. */
static const struct version {
	u8 number, size, command, length;
} versions[] = { { 2, 40, 0, 8 }, { 1, 32, 12, 4 }, {} };

static bool is_record(const struct version *version, const char *record)
{
	return !record[version->command + 1] && record[version->command + 3] == version->number;
}

/* There is no magic number, so all the records at hand must agree. */
static const struct version *find_version(struct span start)
{
	for (const struct version *version = versions; version->size; version++) {
		size_t count = min(span_length(start) / version->size, 4), valid = 0;

		while (valid < count && is_record(version, start.start + valid * version->size))
			valid++;
		if (count && valid == count)
			return version;
	}
	return NULL;
}

static bool vscsi_claims(struct span start)
{
	return find_version(start);
}

static int parse_record(struct parser *parser, const struct version *version, const char *record)
{
	enum operation operation = scsi_operation(record[version->command]);
	u64 lbn = decode_integer(record + LBN_OFFSET, sizeof(u64), false);
	struct request request = {
		.offset = scale(lbn, SECTOR_BYTES),
		.length = decode_integer(record + version->length, sizeof(u32), false),
		.is_write = operation == OP_WRITE,
	};

	if (is_transfer(operation))
		return add_request(parser->accesses, &request, parser->error);
	parser->summary->skipped++;
	return 0;
}

static int vscsi_read(struct parser *parser, struct input *input)
{
	const struct version *version = NULL;
	struct error *error = parser->error;
	unsigned long long position = 0;
	struct span rest;

	if (set_fixed_format(parser, "CloudPhysics vscsi binary", SECTOR_BYTES, 1))
		return -1;

	for (;; position += version->size) {
		if (input_peek(input, LARGEST_RECORD, &rest, error))
			return -1;
		version = version ?: find_version(rest);
		if (span_length(rest) < version->size)
			break;
		if (!is_record(version, rest.start))
			return fail(error, "there is no vscsi record at byte %llu", position);
		if (parse_record(parser, version, rest.start) ||
		    input_skip(input, version->size, error) < 0)
			return -1;
	}
	if (span_length(rest))
		add_warning(parser->summary, 0, "the last record, at byte %llu, was cut off",
			    position);
	return 0;
}

const struct binary_format vscsi_format = { vscsi_claims, vscsi_read };
