// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "meter.h"

__u64 monotonic_us(void)
{
	struct timespec clock;

	clock_gettime(CLOCK_MONOTONIC, &clock);
	return clock.tv_sec * 1000000ULL + clock.tv_nsec / 1000;
}

struct meter meter_start(const struct meter_style *style)
{
	return (struct meter) { .style = style, .due_us = monotonic_us() + style->first_ms * 1000 };
}

int meter_wait_ms(const struct meter *meter)
{
	__u64 now = monotonic_us();

	return now < meter->due_us ? howmany(meter->due_us - now, 1000) : 0;
}

void meter_print(struct meter *meter, const char *format, ...)
{
	const struct meter_style *style = meter->style;
	bool terminal = isatty(STDERR_FILENO);
	va_list args;

	fputs(terminal ? style->before : "", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputs(terminal ? style->after : "\n", stderr);
	meter->on_screen = terminal;
	meter->due_us = monotonic_us() + (terminal ? style->terminal_ms : style->log_ms) * 1000;
}

void meter_clear(struct meter *meter)
{
	if (meter->on_screen)
		fputs(meter->style->erase, stderr);
	meter->on_screen = false;
}
