// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <unistd.h>

#include "recording.h"

/* Not /tmp, which is often in RAM. */
static const char *folder(void)
{
	const char *chosen = getenv("TMPDIR");

	return chosen && *chosen ? chosen : access("/var/tmp", W_OK) ? "/tmp" : "/var/tmp";
}

static int failure(struct error *error)
{
	return fail(error, "cannot keep the accesses for --plot in %s: %s; %s", folder(),
		    strerror(errno), "set TMPDIR, or give the sizes with --size");
}

FILE *recording_create(struct error *error)
{
	char path[PATH_MAX];
	FILE *file;
	int fd;

	snprintf(path, sizeof(path), "%s/ramcache-sim.XXXXXX", folder());
	fd = mkstemp(path);
	if (fd < 0) {
		failure(error);
		return NULL;
	}
	unlink(path);
	file = fdopen(fd, "w+");
	if (!file) {
		failure(error);
		close(fd);
	}
	return file;
}

int recording_add(FILE *recording, const u64 *blocks, size_t count, struct error *error)
{
	return fwrite(blocks, sizeof(*blocks), count, recording) == count ? 0 : failure(error);
}

int recording_replay(FILE *recording, struct sink sink, struct error *error)
{
	u64 blocks[BATCH_ACCESSES / 4];
	size_t count;

	if (fseek(recording, 0, SEEK_SET))
		return failure(error);
	while ((count = fread(blocks, sizeof(*blocks), ARRAY_SIZE(blocks), recording)))
		if (sink.consume(sink.context, blocks, count, error))
			return -1;
	return ferror(recording) ? failure(error) : 0;
}
