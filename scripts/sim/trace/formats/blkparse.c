// SPDX-License-Identifier: GPL-2.0
/*
 * blkparse's default output:
 *
 *   major,minor cpu sequence time pid action RWBS [sector + count] ...
 *
 * A request shows up at each stage that was recorded, and must count once: at
 * the earliest.  But a recording begins with the late stages of requests that
 * were under way, so those are held back until an earlier stage has had time to
 * appear.
 */
#include "trace/read/format.h"
#include "trace/read/operation.h"

#define MAX_HELD	4096
#define DIGITS		"0123456789"

#define OTHER_ACTIONS	"a|b|f|g|i|m|p|r|s|t|u|ut|x"
#define SUMMARY_LINES \
	"input file |total (|throughput (|events (|skips:|reads queued:|read dispatches:|" \
	"reads requeued:|reads completed:|read merges:|read depth:|pc reads |pc read disp|" \
	"io unplugs:|allocation wait:|dispatch wait:|completion wait:|trace started at "

enum stage { UNCOUNTED, COMPLETED, DISPATCHED, QUEUED };

struct blkparse {
	enum stage stage;	/* the earliest seen */
	bool settled;
	bool has_tails;		/* a request has had more after its count */
	unsigned int nr_held;
	struct extent held[MAX_HELD];
};

static bool is_device(struct span word)
{
	const char *comma = memchr(word.start, ',', span_length(word));

	return comma && consists_of((struct span) { word.start, comma }, DIGITS) &&
	       consists_of((struct span) { comma + 1, word.end }, DIGITS);
}

static bool is_summary(struct span line)
{
	return starts_with_one_of(line, SUMMARY_LINES) ||
	       (starts_with_one_of(line, "cpu") && line.end[-1] == ':');
}

/* "name (pid)" or "name (pid, ...)" heads the summary of a program under -s. */
static bool is_program_heading(struct span line)
{
	const char *open = memrchr(line.start, '(', span_length(line));

	return open && line.end[-1] == ')' &&
	       consists_of((struct span) { open + 1, line.end - 1 }, DIGITS ",. ");
}

static bool blkparse_claims(struct span line)
{
	struct span rest = line;

	return is_summary(line) || (is_device(take_word(&rest)) && span_length(rest));
}

static int release_held(struct parser *parser)
{
	struct blkparse *blkparse = parser->state;

	for (unsigned int i = 0; i < blkparse->nr_held; i++)
		if (add_extent(parser->accesses, blkparse->held[i], parser->error))
			return -1;
	blkparse->nr_held = 0;
	return 0;
}

static int count_event(struct parser *parser, enum stage stage, struct extent extent)
{
	struct blkparse *blkparse = parser->state;

	if (stage < blkparse->stage)
		return 0;
	if (stage > blkparse->stage) {
		blkparse->stage = stage;
		blkparse->nr_held = 0;
	}
	blkparse->held[blkparse->nr_held++] = extent;
	blkparse->settled |= stage == QUEUED || blkparse->nr_held == MAX_HELD;
	return blkparse->settled ? release_held(parser) : 0;
}

static bool has_flag(struct span rwbs, char lower)
{
	return memchr(rwbs.start, lower, span_length(rwbs)) ||
	       memchr(rwbs.start, lower - 'a' + 'A', span_length(rwbs));
}

/* Of the commands for zones, only "ZA", an append, carries data.  "WZ" writes zeroes. */
static enum operation operation_of(struct span rwbs)
{
	if (starts_with_one_of(rwbs, "za|fza"))
		return OP_WRITE;
	if (has_flag(rwbs, 'd') || has_flag(rwbs, 'z'))
		return OP_OTHER;
	return has_flag(rwbs, 'w') ? OP_WRITE : has_flag(rwbs, 'r') ? OP_READ : OP_OTHER;
}

/* @rest is what follows the action. */
static int parse_transfer(struct parser *parser, struct span device, enum stage stage,
			  struct span rest)
{
	struct span rwbs = take_word(&rest), sector = take_word(&rest), plus = take_word(&rest);
	enum operation operation = operation_of(rwbs);
	struct request request = { .volume = device, .is_write = operation == OP_WRITE };
	struct blkparse *blkparse = parser->state;
	struct error *error = parser->error;
	struct extent extent;
	u64 start, count;

	if (!consists_of(rwbs, "RWDNFSAMBEUZOCrwdnfsambeuzoc"))
		return fail(error, "\"%s\" is not an RWBS field", excerpt(rwbs).text);
	if (operation == OP_OTHER)
		return 0;
	/* A flush or a SCSI command has no range, and goes on with the program or a payload. */
	if (starts_with_one_of(sector, "[|(") || starts_with_one_of(plus, "[|("))
		return 0;

	if (parse_number(sector, "sector", &start, error))
		return -1;
	if (!is_one_of(plus, "+"))
		return fail(error, "expected \"+\" after the sector, but found \"%s\"",
			    excerpt(plus).text);
	if (parse_number(take_word(&rest), "sector count", &count, error))
		return -1;
	if (span_length(rest))
		blkparse->has_tails = true;
	else if (parser->unterminated && blkparse->has_tails)
		return fail(error, "the sector count may have lost digits");

	request.offset = scale(start, SECTOR_BYTES);
	request.length = scale(count, SECTOR_BYTES);
	if (locate_request(parser->accesses, &request, &extent, error))
		return -1;
	return extent.count ? count_event(parser, stage, extent) : 0;
}

static int blkparse_parse(struct parser *parser, struct span line)
{
	struct span rest = line, device = take_word(&rest), time, action;
	struct error *error = parser->error;
	u64 unused;

	if (!is_device(device)) {
		if (is_summary(line) || is_program_heading(line))
			return 0;
		return fail(error, "\"%s\" is neither an event nor a summary line of blkparse",
			    excerpt(line).text);
	}
	if (parse_number(take_word(&rest), "CPU", &unused, error) ||
	    parse_number(take_word(&rest), "sequence number", &unused, error))
		return -1;
	time = take_word(&rest);
	if (!consists_of(time, DIGITS ".-"))
		return fail(error, "the time \"%s\" is not a number", excerpt(time).text);
	if (parse_number(take_word(&rest), "process ID", &unused, error))
		return -1;

	action = take_word(&rest);
	if (is_one_of(action, "q"))
		return parse_transfer(parser, device, QUEUED, rest);
	if (is_one_of(action, "d"))
		return parse_transfer(parser, device, DISPATCHED, rest);
	if (is_one_of(action, "c"))
		return parse_transfer(parser, device, COMPLETED, rest);
	if (is_one_of(action, OTHER_ACTIONS))
		return 0;
	return fail(error, "\"%s\" is not an action of blkparse", excerpt(action).text);
}

const struct format blkparse_format = {
	.name = "blkparse",
	.unit = SECTOR_BYTES,
	.state_size = sizeof(struct blkparse),
	.claims = blkparse_claims,
	.parse = blkparse_parse,
	.finish = release_held,
};
