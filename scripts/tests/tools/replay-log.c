// SPDX-License-Identifier: GPL-2.0
/*
 * replay-log LOG IMAGE FIRST: bring IMAGE to the next point of a dm-log-writes log.
 *
 * Applies the entries from number FIRST to the next flush, FUA write or mark.
 * The marks that follow were made with no more than this durable, so they belong
 * to the same point.  Prints the number of the next entry, the kind of point and
 * its last mark, if any; or "0 end" when FIRST is past the log's end.
 */

#include <endian.h>
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LOG_MAGIC	0x6a736677736872
#define LOG_VERSION	1

enum { FLUSH = 1, FUA = 2, DISCARD = 4, MARK = 8 };

/* Each has a sector to itself.  A write's data follows its entry. */
struct super {
	uint64_t magic, version, entries;
	uint32_t sector_size;
};

struct entry {
	uint64_t sector, sectors, flags, mark_length;
	char mark[64];
};

static int log_fd, image_fd;

static void read_log(void *into, size_t bytes, off_t offset)
{
	if (pread(log_fd, into, bytes, offset) != (ssize_t)bytes)
		errx(1, "cannot read the log at byte %ld", offset);
}

static void apply(uint64_t flags, off_t from, off_t to, size_t bytes)
{
	char *data = malloc(bytes);

	if (!data)
		err(1, "an entry of %zu bytes", bytes);
	/* Nothing may rely on what a discarded sector holds. */
	if (flags & DISCARD)
		memset(data, 0xdd, bytes);
	else
		read_log(data, bytes, from);
	if (pwrite(image_fd, data, bytes, to) != (ssize_t)bytes)
		err(1, "writing the image");
	free(data);
}

int main(int argc, char **argv)
{
	const char *point = NULL;
	uint64_t first, n, size;
	struct super super;
	struct entry entry;
	char mark[sizeof(entry.mark) + 1] = "";
	off_t offset;

	if (argc != 4)
		errx(2, "usage: replay-log LOG IMAGE FIRST");
	log_fd = open(argv[1], O_RDONLY);
	if (log_fd < 0)
		err(1, "%s", argv[1]);
	image_fd = open(argv[2], O_WRONLY);
	if (image_fd < 0)
		err(1, "%s", argv[2]);
	first = strtoull(argv[3], NULL, 10);

	read_log(&super, sizeof(super), 0);
	if (le64toh(super.magic) != LOG_MAGIC || le64toh(super.version) != LOG_VERSION)
		errx(1, "%s is no log of dm-log-writes", argv[1]);
	size = le32toh(super.sector_size);

	for (n = 0, offset = size; n < le64toh(super.entries); n++) {
		uint64_t flags, bytes;
		off_t data = offset + size;

		read_log(&entry, sizeof(entry), offset);
		flags = le64toh(entry.flags);
		bytes = le64toh(entry.sectors) * size;
		offset = data + (flags & DISCARD ? 0 : bytes);
		if (n < first)
			continue;

		if (flags & MARK) {
			/* The kernel pads the sector with zeroes. */
			memcpy(mark, entry.mark, sizeof(entry.mark));
			point = point ?: "mark";
			continue;
		}
		if (point)
			break;
		if (bytes)
			apply(flags, data, le64toh(entry.sector) * size, bytes);
		if (flags & (FLUSH | FUA))
			point = flags & FLUSH ? "flush" : "fua";
	}

	if (point)
		printf("%lu %s %s\n", n, point, mark);
	else
		puts("0 end");
	return 0;
}
