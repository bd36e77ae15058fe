// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "../../common/escape.h"
#include "lib/diagnostic.h"

#define QUOTED_BYTES 64

static int diversion = -1;
static bool silenced;

void alert(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (diversion < 0)
		vwarnx(format, args);
	else if (!silenced)
		vdprintf(diversion, format, args);
	va_end(args);
	silenced = diversion >= 0;
}

void divert_alerts(int fd)
{
	diversion = fd;
}

void need_memory(bool allocated)
{
	if (allocated)
		return;
	alert("out of memory");
	exit(EXIT_FAILURE);
}

struct text formatted(const char *format, ...)
{
	struct text out;
	va_list args;

	va_start(args, format);
	vsnprintf(out.text, sizeof(out.text), format, args);
	va_end(args);
	return out;
}

struct text printable(const char *word)
{
	struct text out;

	escape_bytes(out.text, sizeof(out.text), word, strlen(word));
	return out;
}

struct text quote(const char *word)
{
	char start[QUOTED_BYTES + 1];
	bool whole = copy_text(start, sizeof(start), word);

	return formatted("\"%.*s%s\"", 4 * QUOTED_BYTES, printable(start).text, whole ? "" : "...");
}
