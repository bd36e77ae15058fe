// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/words.h"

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

bool is_number(const char *value)
{
	const char *end = value + strspn(value, "0123456789");

	if (end > value && *end == '.' && end[1])
		end += 1 + strspn(end + 1, "0123456789");
	return end > value && !*end;
}

/* Returns what follows the number and @terminator, or NULL. */
static const char *read_up_to(const char *text, char terminator, __u64 *number)
{
	char *end;

	errno = 0;
	*number = strtoull(text, &end, 10);
	return isdigit((unsigned char)*text) && !errno && *end == terminator ? end + 1 : NULL;
}

bool read_count(const char *text, __u64 *count)
{
	return read_up_to(text, '\0', count);
}

bool read_pair(const char *text, __u64 *first, __u64 *second)
{
	text = read_up_to(text, ' ', first);
	return text && read_count(text, second);
}

bool is_plain(const char *word, size_t limit)
{
	size_t length;

	for (length = 0; word[length]; length++)
		if (!isalnum((unsigned char)word[length]) && !strchr("_.-", word[length]))
			return false;
	return length && length <= limit;
}

bool file_mentions(const char *path, const char *word)
{
	FILE *file = fopen(path, "re");
	bool found = false;
	char line[4096];

	if (!file)
		return false;
	while (!found && fgets(line, sizeof(line), file))
		found = line[strspn(line, " \t")] != '#' && strstr(line, word);
	fclose(file);
	return found;
}
