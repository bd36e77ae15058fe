// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "../../common/escape.h"
#include "lib/diagnostic.h"

#define QUOTED_BYTES 64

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
	struct text out;

	snprintf(out.text, sizeof(out.text), "\"%.*s%s\"", 4 * QUOTED_BYTES, printable(start).text,
		 whole ? "" : "...");
	return out;
}
