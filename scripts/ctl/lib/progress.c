// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "lib/progress.h"

#define FIRST_REPORT_US		250000
#define TERMINAL_REPORT_US	500000
#define LOG_REPORT_US		5000000

__u64 now_us(void)
{
	struct timespec clock;

	clock_gettime(CLOCK_MONOTONIC, &clock);
	return clock.tv_sec * 1000000ULL + clock.tv_nsec / 1000;
}

struct progress progress_begin(void)
{
	return (struct progress) { .due_us = now_us() + FIRST_REPORT_US };
}

int progress_wait_ms(const struct progress *progress)
{
	__u64 now = now_us();

	return now < progress->due_us ? howmany(progress->due_us - now, 1000) : 0;
}

void progress_print(struct progress *progress, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	progress->on_screen = isatty(STDERR_FILENO);
	fputs(progress->on_screen ? "\033[K\r" : "\n", stderr);
	progress->due_us = now_us() + (progress->on_screen ? TERMINAL_REPORT_US : LOG_REPORT_US);
}

void progress_clear(struct progress *progress)
{
	if (progress->on_screen)
		fputs("\033[K", stderr);
	progress->on_screen = false;
}
