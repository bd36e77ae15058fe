// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "text.h"

#define QUOTED_BYTES 64

bool copy_text(char *to, size_t size, const char *from)
{
	size_t length = strnlen(from, size - 1);

	memcpy(to, from, length);
	to[length] = '\0';
	return !from[length];
}

const char *after_prefix(const char *word, const char *prefix)
{
	return strncmp(word, prefix, strlen(prefix)) ? NULL : word + strlen(prefix);
}

bool has_suffix(const char *word, const char *suffix)
{
	return strlen(word) >= strlen(suffix) &&
	       !strcmp(word + strlen(word) - strlen(suffix), suffix);
}

struct text printable(const char *word)
{
	struct text out = {};
	size_t used = 0;

	for (; *word && used + sizeof("\\xNN") <= sizeof(out.text); word++) {
		unsigned char byte = *word;

		if (byte >= ' ' && byte <= '~')
			out.text[used++] = byte;
		else
			used += sprintf(out.text + used, "\\x%02x", byte);
	}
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

bool is_number(const char *value)
{
	const char *end = value + strspn(value, "0123456789");

	if (end > value && *end == '.' && end[1])
		end += 1 + strspn(end + 1, "0123456789");
	return end > value && !*end;
}
