// SPDX-License-Identifier: GPL-2.0
/* Lines of text in a gzip file, whose trailer has their checksum and their length. */
#include <errno.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "cache/range.h"
#include "warm/saved_list.h"

#define MAGIC			"ramcache-list "
#define FORMAT_VERSION		1
#define MAX_BLOCK_SIZE		(1024 * 1024)
/* More than a header, and than the line of each block of 4K, can take. */
#define MAX_HEADER_BYTES	65536
#define MAX_BYTES_PER_SECTOR	4

static const char *const id_keys[NR_IDS] = { "name", "origin", "hardware", "content" };

struct reader {
	void *file;		/* zlib's */
	__u64 line_number;
	char line[sizeof(struct text) + 32];
	struct text *reason;
};

int saved_list_write(const struct saved_list *list, int fd)
{
	const struct extents *extents = &list->extents;
	void *file = gzdopen(fd, "wb1");
	int error;

	if (!file) {
		close(fd);
		errno = ENOMEM;
		return -1;
	}
	gzprintf(file, MAGIC "%d\nblock_size %d\nblocks %llu\nsectors %llu\noffset %llu\n",
		 FORMAT_VERSION, getpagesize(), extents->blocks, list->identity.sectors,
		 list->identity.offset);
	for (int id = 0; id < NR_IDS; id++)
		gzprintf(file, "%s %s\n", id_keys[id], list->identity.id[id].text);
	for (size_t i = 0; i < extents->count; i++)
		gzprintf(file, "%llu %llu\n", extents->item[i].first, extents->item[i].count);

	gzerror(file, &error);
	return gzclose(file) != Z_OK || error ? -1 : 0;
}

static bool next_line(struct reader *reader)
{
	reader->line_number++;
	if (!gzgets(reader->file, reader->line, sizeof(reader->line)) ||
	    !has_suffix(reader->line, "\n"))
		return false;
	*strchr(reader->line, '\n') = '\0';
	return true;
}

static int refuse_line(struct reader *reader)
{
	return refuse(reader->reason, "is damaged at line %llu", reader->line_number);
}

/* What follows @key and a space on the next line, or NULL. */
static const char *next_value(struct reader *reader, const char *key)
{
	const char *rest = next_line(reader) ? after_prefix(reader->line, key) : NULL;

	return rest ? after_prefix(rest, " ") : NULL;
}

static bool next_number(struct reader *reader, const char *key, __u64 *number)
{
	const char *value = next_value(reader, key);

	return value && read_count(value, number);
}

static int read_version(struct reader *reader)
{
	__u64 version;

	if (gzdirect(reader->file) || !next_line(reader) || !after_prefix(reader->line, MAGIC))
		return refuse(reader->reason, "is not a list that \"ramcachectl save\" wrote");
	if (!read_count(reader->line + strlen(MAGIC), &version))
		return refuse_line(reader);
	if (version != FORMAT_VERSION)
		return refuse(reader->reason,
			      "is in version %llu of the format, and this ramcachectl reads version %d",
			      version, FORMAT_VERSION);
	return 0;
}

static int read_identity(struct reader *reader, struct identity *identity)
{
	if (!next_number(reader, "sectors", &identity->sectors) ||
	    !next_number(reader, "offset", &identity->offset))
		return refuse_line(reader);

	for (int id = 0; id < NR_IDS; id++) {
		const char *value = next_value(reader, id_keys[id]);

		if (!value)
			return refuse_line(reader);
		identity->id[id] = printable(value);
	}
	return 0;
}

/* In this machine's blocks, which may be larger or smaller than the list's. */
static void keep_extent(struct saved_list *list, struct extent extent, __u64 block_size,
			__u64 max_blocks)
{
	__u64 page = getpagesize(), first = extent.first * block_size / page;
	__u64 end = (extent.first + extent.count) * block_size;
	__u64 count = howmany(MIN(end, list->identity.sectors * SECTOR_SIZE), page) - first;
	__u64 kept = MIN(count, max_blocks - list->extents.blocks);

	extents_append(&list->extents, first, kept);
	list->left_out += count - kept;
}

static int read_list(struct reader *reader, struct saved_list *list, __u64 sectors,
		     __u64 max_blocks)
{
	__u64 block_size, blocks, end;
	struct extent extent;

	if (read_version(reader))
		return -1;
	if (!next_number(reader, "block_size", &block_size) || block_size < SECTOR_SIZE ||
	    block_size > MAX_BLOCK_SIZE || !powerof2(block_size) ||
	    !next_number(reader, "blocks", &blocks))
		return refuse_line(reader);
	if (read_identity(reader, &list->identity))
		return -1;

	if (list->identity.sectors > sectors)
		return refuse(reader->reason,
			      "was saved from a larger device, of %llu sectors where this has %llu",
			      list->identity.sectors, sectors);
	end = howmany(list->identity.sectors * SECTOR_SIZE, block_size);
	if (blocks > end)
		return refuse(reader->reason, "is too large: it has %llu blocks, its device %llu",
			      blocks, end);

	for (; blocks; blocks -= extent.count) {
		if (!next_line(reader) || !read_pair(reader->line, &extent.first, &extent.count) ||
		    !extent.count || extent.count > blocks || extent.first > end - extent.count)
			return refuse_line(reader);
		keep_extent(list, extent, block_size, max_blocks);
	}

	/* Reading past the end is what has zlib compare the checksum. */
	reader->line_number++;
	return gzread(reader->file, reader->line, 1) > 0 ? refuse_line(reader) : 0;
}

/* What zlib has found wrong is the cause of whatever else was. */
static int add_file_error(struct reader *reader, int result)
{
	int saved_errno = errno, error;

	gzerror(reader->file, &error);
	if (error == Z_ERRNO || error == Z_MEM_ERROR) {
		*reader->reason = formatted("cannot be read: %s", strerror(saved_errno));
		return -EIO;
	}
	if (error)
		result = refuse(reader->reason, "is damaged: %s", error == Z_BUF_ERROR ?
				"it is cut short" : "it fails its checksum");
	return result ? -EINVAL : 0;
}

int saved_list_read(struct saved_list *list, int fd, __u64 sectors, __u64 max_blocks,
		    struct text *reason)
{
	struct reader reader = { .reason = reason };
	struct stat status;
	int result = -EINVAL;

	*list = (struct saved_list) {};
	if (fstat(fd, &status) || !S_ISREG(status.st_mode)) {
		*reason = formatted("is not a regular file");
	} else if ((__u64)status.st_size > MAX_HEADER_BYTES + sectors * MAX_BYTES_PER_SECTOR) {
		*reason = formatted("is too large to be a list of this device's blocks");
	} else {
		reader.file = gzdopen(fd, "rb");
		*reason = formatted("cannot be read: out of memory");
		result = -EIO;
	}
	if (!reader.file) {
		close(fd);
		return result;
	}

	result = add_file_error(&reader, read_list(&reader, list, sectors, max_blocks));
	gzclose(reader.file);
	return result;
}
