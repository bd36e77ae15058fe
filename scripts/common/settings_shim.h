/* SPDX-License-Identifier: GPL-2.0 */
/* What the module's parse.c and settings.c need in user space, beyond kernel_shim.h. */
#ifndef COMMON_SETTINGS_SHIM_H
#define COMMON_SETTINGS_SHIM_H

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "kernel_shim.h"

/* As in the kernel, so that %llu prints it. */
#undef u64
#define u64 unsigned long long

#define __printf(string, first)	__attribute((format(printf, string, first)))
#define stringify(text)		#text
#define __stringify(macro)	stringify(macro)
#define check_add_overflow	__builtin_add_overflow
#define check_mul_overflow	__builtin_mul_overflow
#define DIV_ROUND_UP(n, d)	({ __auto_type d__ = (d); ((n) + d__ - 1) / d__; })
#define WARN_ON(condition)	((condition) ? abort() : (void)0)

#define SZ_256K		(256 * 1024)
#define MSEC_PER_SEC	1000L
#define PAGE_SHIFT	ilog2(getpagesize())

/* The settings may be meant for another machine, so this one is no limit. */
#define totalram_pages()	ULONG_MAX
#define num_online_cpus()	1

static inline int scnprintf(char *buffer, size_t size, const char *format, ...)
{
	va_list args;

	if (!size)
		return 0;
	va_start(args, format);
	vsnprintf(buffer, size, format, args);
	va_end(args);
	return strlen(buffer);
}

#define strlcat append
static inline void append(char *text, const char *more, size_t size)
{
	scnprintf(text + strlen(text), size - strlen(text), "%s", more);
}

#endif
