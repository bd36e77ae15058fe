// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "progress.h"

/* In seconds.  A log keeps every line, so it gets fewer. */
#define FIRST_DELAY	2
#define TERMINAL_PERIOD	0.25
#define LOG_PERIOD	10

#define ERASE_LINE	"\r\033[K"

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

void progress_start(struct progress *progress, bool quiet)
{
	*progress = (struct progress) {
		.quiet = quiet,
		.terminal = isatty(STDERR_FILENO),
		.due = now() + FIRST_DELAY,
	};
}

void progress_update(struct progress *progress, const char *stage, u64 accesses, double share)
{
	if (progress->quiet || now() < progress->due)
		return;

	progress->due = now() + (progress->terminal ? TERMINAL_PERIOD : LOG_PERIOD);
	progress->shown = true;
	fprintf(stderr, "%sramcache-sim: %s, %.1f million accesses",
		progress->terminal ? ERASE_LINE : "", stage, accesses / 1e6);
	if (share >= 0)
		fprintf(stderr, ", %.0f%%", 100 * share);
	if (!progress->terminal)
		fputc('\n', stderr);
}

void progress_end(struct progress *progress)
{
	if (progress->shown && progress->terminal)
		fputs(ERASE_LINE, stderr);
}
