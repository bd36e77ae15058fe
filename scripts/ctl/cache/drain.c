// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cache/cache.h"
#include "cache/drain.h"
#include "dev/mapper.h"
#include "lib/child.h"
#include "lib/options.h"
#include "lib/signals.h"

const struct meter_style progress_style = {
	.first_ms = 250, .terminal_ms = 500, .log_ms = 5000,
	.before = "", .after = "\033[K\r", .erase = "\033[K",
};

/* Until the other end of @pipe_end is closed. */
static void show_progress(const struct blockdev *cache, int pipe_end)
{
	struct pollfd done = { .fd = pipe_end, .events = POLLIN };
	struct meter progress = meter_start(&progress_style);

	while (!poll(&done, 1, meter_wait_ms(&progress)))
		meter_print(&progress, "%s: %s of dirty data left to write", cache->shown,
			    size_rounded(cache_bytes(cache, "dirty_blocks")).text);
	meter_clear(&progress);
}

/* A child waits in the kernel, where it cannot be interrupted, so that Ctrl-C works here. */
int drain(const struct blockdev *cache, const char *message)
{
	struct child child;
	char *reason;
	int status;

	if (child_fork(&child))
		return fail("cannot make a pipe: %s", strerror(errno));
	if (!child.pid) {
		status = mapper_message(cache, message);
		if (status)
			dprintf(child.fd, "%s", mapper_reason());
		_exit(status ? EXIT_FAILURE : EXIT_SUCCESS);
	}
	show_progress(cache, child.fd);
	reason = child_finish(&child, &status);
	if (status)
		status = fail_on(cache, "still has %s of dirty data: %s",
				 size_rounded(cache_bytes(cache, "dirty_blocks")).text,
				 *reason ? reason : "the process that writes it failed");
	free(reason);
	return status;
}

/*
 * Leave nothing for a removal or a swap to lose. The flush does the bulk of the
 * work while Ctrl-C still ends it at once; signals are held from then on.
 */
int leave_writeback(const struct blockdev *cache)
{
	if (cache_bytes(cache, "dirty_blocks") && drain(cache, "flush"))
		return -1;
	signals_hold();
	return drain(cache, "mode writethrough");
}

void return_to_writeback(const struct blockdev *cache)
{
	if (mapper_message(cache, "mode writeback"))
		alert("cannot return %s to writeback: %s", cache->shown, mapper_reason());
}

int send_message(const struct blockdev *cache, const char *message)
{
	if (options.dry_run)
		printf("would send \"%s\" to %s\n", message, cache->shown);
	else if (mapper_message(cache, message))
		return fail("%s: %s", cache->shown, mapper_reason());
	return 0;
}

int flush_cache(const struct blockdev *cache)
{
	return options.dry_run ? send_message(cache, "flush") : drain(cache, "flush");
}

int drop_range(const struct blockdev *cache, struct range range)
{
	return send_message(cache, formatted("drop %llu %llu", range.start / SECTOR_SIZE,
					     (range.end - range.start) / SECTOR_SIZE).text);
}
