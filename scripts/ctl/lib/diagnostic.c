// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <string.h>

#include "../../common/escape.h"
#include "lib/diagnostic.h"

#define QUOTED_BYTES 64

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
