// SPDX-License-Identifier: GPL-2.0
/* fio's write_iolog: "[time] file action [offset length]", with the time from version 3 on. */
#include "trace/read/format.h"

struct fio {
	bool timed;
};

static bool fio_claims(struct span line)
{
	return is_one_of(take_word(&line), "fio") && is_one_of(take_word(&line), "version");
}

static int parse_version(struct parser *parser, struct span line)
{
	struct span rest = line, version;
	struct fio *fio = parser->state;

	take_word(&rest);
	take_word(&rest);
	version = take_word(&rest);
	if (!is_one_of(version, "2|3") || !is_one_of(trim(rest), "iolog"))
		return fail(parser->error, "\"%s\" does not start an iolog of version 2 or 3",
			    excerpt(line).text);
	fio->timed = *version.start == '3';
	return 0;
}

/* Works from the right, as a file's name may have blanks in it. */
static int fio_parse(struct parser *parser, struct span line)
{
	struct span rest = line, action, offset, length;
	struct error *error = parser->error;
	struct fio *fio = parser->state;
	struct request request = {};
	u64 time;

	/* fio appends to an existing log, so this can come again. */
	if (fio_claims(line))
		return parse_version(parser, line);

	if (fio->timed && parse_number(take_word(&rest), "timestamp", &time, error))
		return -1;

	length = take_last_word(&rest);
	if (is_one_of(length, "add|open|close") && span_length(rest))
		return 0;

	offset = take_last_word(&rest);
	action = take_last_word(&rest);
	request.volume = trim(rest);
	if (!span_length(request.volume))
		return fail(error, "expected a file, then %s, but found \"%s\"",
			    "add, open, close or \"action offset length\"", excerpt(line).text);
	if (parse_number(offset, "offset", &request.offset, error) ||
	    parse_number(length, "length", &request.length, error))
		return -1;

	request.is_write = is_one_of(action, "write");
	if (is_one_of(action, "read|write"))
		return add_request(parser->accesses, &request, error);
	if (is_one_of(action, "sync|datasync|sync_file_range|trim|wait"))
		return 0;
	return fail(error, "\"%s\" is not an action of fio", excerpt(action).text);
}

const struct format fio_format = {
	.name = "fio iolog",
	.unit = 1,
	.state_size = sizeof(struct fio),
	.claims = fio_claims,
	.parse = fio_parse,
};
