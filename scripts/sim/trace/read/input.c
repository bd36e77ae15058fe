// SPDX-License-Identifier: GPL-2.0
#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "input.h"

#define CHUNK_BYTES	65536
/* So many always fit a u64. */
#define SAFE_DIGITS	19
#define UTF16_UNIT	2
#define REPLACEMENT	"\xef\xbf\xbd"	/* U+FFFD */

enum encoding { UNDECIDED, BYTES, UTF16 };

struct input {
	struct archive *archive;
	int fd;			/* -1 for memory */
	u64 received;
	u64 file_size;
	u64 line_number;
	enum encoding encoding;
	iconv_t decoder;	/* for UTF16 */
	size_t undecoded;	/* bytes at the start of chunk[]: half a surrogate pair */
	bool at_eof;
	bool after_cr;
	bool unterminated;
	char *next, *end;	/* the unread part of text[]; *end is a NUL */
	u8 raw[CHUNK_BYTES];
	char chunk[CHUNK_BYTES];
	/* An unfinished line, then a chunk, which grows by half at most on its way to UTF-8. */
	char text[MAX_LINE_BYTES + CHUNK_BYTES / 2 * 3 + 1];
};

static int archive_failure(struct input *input, struct error *error)
{
	const char *cause = archive_error_string(input->archive);
	int code = archive_errno(input->archive);

	if (code > 0 && code != EILSEQ && code != EINVAL)
		return fail(error, "cannot read: %s", strerror(code));
	return fail(error, "the compressed data is truncated or damaged (%s)",
		    cause ?: "no detail");
}

static struct input *create(struct error *error)
{
	struct input *input = calloc(1, sizeof(*input));

	if (input)
		input->archive = archive_read_new();
	if (!input || !input->archive) {
		free(input);
		fail(error, "out of memory");
		return NULL;
	}
	input->fd = -1;
	input->next = input->text;
	input->end = input->text;

	/* Not filter_all(): some filters run other programs, and uudecode claims plain text. */
	archive_read_support_filter_bzip2(input->archive);
	archive_read_support_filter_gzip(input->archive);
	archive_read_support_filter_lz4(input->archive);
	archive_read_support_filter_xz(input->archive);
	archive_read_support_filter_zstd(input->archive);
	archive_read_support_format_empty(input->archive);
	archive_read_support_format_raw(input->archive);
	archive_read_support_format_tar(input->archive);
	return input;
}

static la_ssize_t receive(struct archive *archive, void *context, const void **data)
{
	struct input *input = context;
	ssize_t size = read(input->fd, input->raw, sizeof(input->raw));

	if (size < 0)
		archive_set_error(archive, errno, "%m");
	else
		input->received += size;
	*data = input->raw;
	return size;
}

/* libarchive stops in silence at the first byte that is not part of a compressed stream. */
static bool has_remainder(struct input *input)
{
	const void *data;

	return archive_filter_count(input->archive) > 1 &&
	       (archive_filter_bytes(input->archive, -1) < input->received ||
		(input->fd >= 0 && receive(input->archive, input, &data) > 0));
}

static bool is_tar(struct input *input)
{
	return (archive_format(input->archive) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR;
}

/* Passes over the folders and links of a tar file.  Returns libarchive's status. */
static int next_file(struct input *input)
{
	struct archive_entry *entry;
	int status;

	do {
		status = archive_read_next_header(input->archive, &entry);
		/* About the file's name, which goes unused. */
		if (status == ARCHIVE_WARN)
			status = ARCHIVE_OK;
	} while (status == ARCHIVE_OK && is_tar(input) && !archive_entry_size(entry));
	return status;
}

static int check_end(struct input *input, struct error *error)
{
	int status = is_tar(input) ? next_file(input) : ARCHIVE_EOF;

	if (status == ARCHIVE_OK)
		return fail(error, "the tar file holds more than one file; unpack the trace first");
	if (status != ARCHIVE_EOF)
		return archive_failure(input, error);
	if (!is_tar(input) && has_remainder(input))
		return fail(error, "other data follows the compressed data; %s",
			    "unpack each part before joining them");
	return 0;
}

/* @status is that of opening the archive. */
static struct input *start(struct input *input, int status, struct error *error)
{
	if (status == ARCHIVE_OK)
		status = next_file(input);
	input->at_eof = status == ARCHIVE_EOF;
	if (status == ARCHIVE_OK || input->at_eof)
		return input;

	archive_failure(input, error);
	input_close(input);
	return NULL;
}

struct input *input_open(const char *path, struct error *error)
{
	struct input *input = create(error);
	struct stat file;

	if (!input)
		return NULL;

	input->fd = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
	if (input->fd < 0 || fstat(input->fd, &file)) {
		fail(error, "cannot open: %s", strerror(errno));
		input_close(input);
		return NULL;
	}
	if (S_ISREG(file.st_mode))
		input->file_size = file.st_size;
	return start(input, archive_read_open(input->archive, input, NULL, receive, NULL), error);
}

struct input *input_open_memory(const void *data, size_t size, struct error *error)
{
	struct input *input = create(error);

	if (!input)
		return NULL;

	input->file_size = size;
	input->received = size;
	return start(input, archive_read_open_memory(input->archive, data, size), error);
}

void input_close(struct input *input)
{
	if (!input)
		return;

	archive_read_free(input->archive);
	if (input->encoding == UTF16)
		iconv_close(input->decoder);
	if (input->fd >= 0)
		close(input->fd);
	free(input);
}

/* An unpaired surrogate is no error: text beyond ASCII is only ever skipped or compared. */
static char *append_utf16(struct input *input, char *to, size_t size)
{
	size_t room = input->text + sizeof(input->text) - 1 - to;
	char *from = input->chunk;

	while (iconv(input->decoder, &from, &size, &to, &room) == (size_t)-1) {
		if (errno == EINVAL && !input->at_eof)
			break;
		to = mempcpy(to, REPLACEMENT, strlen(REPLACEMENT));
		room -= strlen(REPLACEMENT);
		from += UTF16_UNIT;
		size -= UTF16_UNIT;
	}
	memmove(input->chunk, from, size);
	input->undecoded = size;
	return to;
}

/* By the byte-order mark of the first chunk, which has @size bytes. */
static int detect_encoding(struct input *input, size_t size, struct error *error)
{
	bool little_endian = size >= UTF16_UNIT && !memcmp(input->chunk, "\xff\xfe", UTF16_UNIT);
	bool big_endian = size >= UTF16_UNIT && !memcmp(input->chunk, "\xfe\xff", UTF16_UNIT);

	input->encoding = BYTES;
	if (!little_endian && !big_endian)
		return 0;

	input->decoder = iconv_open("UTF-8", big_endian ? "UTF-16BE" : "UTF-16LE");
	if (input->decoder == (iconv_t)-1)
		return fail(error, "this system cannot decode UTF-16: %s", strerror(errno));
	input->encoding = UTF16;
	return 0;
}

/* Only the last chunk is short, so no other ends inside a UTF-16 unit. */
static int refill(struct input *input, struct error *error)
{
	size_t kept = input->end - input->next, size = input->undecoded;

	while (size < CHUNK_BYTES && !input->at_eof) {
		ssize_t got = archive_read_data(input->archive, input->chunk + size,
						CHUNK_BYTES - size);

		if (got < 0)
			return archive_failure(input, error);
		if (!got && check_end(input, error))
			return -1;
		input->at_eof = !got;
		size += got;
	}
	if (input->encoding == UNDECIDED && detect_encoding(input, size, error))
		return -1;
	if (input->encoding == UTF16 && size % UTF16_UNIT)
		return fail(error, "the UTF-16 text is truncated: it ends in half a character");

	input->next = memmove(input->text, input->next, kept);
	if (input->encoding == BYTES)
		input->end = mempcpy(input->text + kept, input->chunk, size);
	else
		input->end = append_utf16(input, input->text + kept, size);
	*input->end = '\0';
	return 0;
}

static int refuse_nul(struct input *input, struct error *error)
{
	error->line = input->line_number + 1;
	/* After a crash, the blocks that were never written read as zeroes. */
	if (input->line_number > 1)
		return fail(error, "a NUL byte after text, so the file is damaged or binary: %s",
			    "if a crash cut it off, delete this line and the rest");
	return fail(error, "a NUL byte, so this is not text: %s",
		    "convert a binary trace of another tool, unpack a zip, save UTF-16 with a BOM");
}

/* The LF may arrive a chunk later than its CR. */
static void finish_crlf(struct input *input)
{
	if (input->after_cr && input->next < input->end) {
		input->next += *input->next == '\n';
		input->after_cr = false;
	}
}

int input_next_line(struct input *input, struct span *line, struct error *error)
{
	char *stop;

	for (;;) {
		finish_crlf(input);
		stop = input->next + strcspn(input->next, "\r\n");
		if (stop - input->next > MAX_LINE_BYTES) {
			error->line = input->line_number + 1;
			return fail(error, "the line is longer than %d bytes", MAX_LINE_BYTES);
		}
		if (stop < input->end || input->at_eof)
			break;
		if (refill(input, error))
			return -1;
	}
	if (input->next == input->end)
		return 0;
	if (stop < input->end && !*stop)
		return refuse_nul(input, error);

	*line = (struct span) { input->next, stop };
	/* On any line, since files get concatenated. */
	if (*line->start == '\xef' && !strncmp(line->start, "\xef\xbb\xbf", 3))
		line->start += 3;
	input->after_cr = *stop == '\r';
	input->unterminated = stop == input->end;
	input->next = stop + (stop < input->end);
	input->line_number++;
	return 1;
}

size_t input_next_numbers(struct input *input, u64 *numbers, size_t most)
{
	size_t count = 0;
	char *line;

	finish_crlf(input);
	for (line = input->next; count < most; count++) {
		char *at = line;
		u64 number = 0;

		for (u64 digit; (digit = (u8)*at - (u64)'0') < 10; at++)
			number = number * 10 + digit;
		if (at == line || at - line > SAFE_DIGITS)
			break;
		/* A branch, so that the next line need not wait for this byte. */
		if (unlikely(*at != '\n') && (*at != '\r' || *++at != '\n'))
			break;
		numbers[count] = number;
		line = at + 1;
	}
	input->next = line;
	input->line_number += count;
	return count;
}

u64 input_line_number(const struct input *input)
{
	return input->line_number;
}

bool input_line_is_unterminated(const struct input *input)
{
	return input->unterminated;
}

int input_peek(struct input *input, size_t least, struct span *bytes, struct error *error)
{
	while (input->end - input->next < least && !input->at_eof)
		if (refill(input, error))
			return -1;
	*bytes = (struct span) { input->next, input->end };
	return 0;
}

ssize_t input_skip(struct input *input, size_t size, struct error *error)
{
	size_t skipped = 0, step;
	struct span bytes;

	do {
		if (input_peek(input, 1, &bytes, error))
			return -1;
		step = min(size - skipped, span_length(bytes));
		input->next += step;
		skipped += step;
	} while (step && skipped < size);
	return skipped;
}

double input_share_read(const struct input *input)
{
	if (!input->file_size)
		return -1;
	return (double)archive_filter_bytes(input->archive, -1) / input->file_size;
}
