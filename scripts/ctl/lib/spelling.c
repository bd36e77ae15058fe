// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "lib/spelling.h"

#define MAX_LETTERS	64
#define MIN_PREFIX	4
#define MIN_SHORT_FORM	3

static bool is_letter(char typed, char lower_case)
{
	return tolower((unsigned char)typed) == lower_case;
}

/* Whether @word is @choice with letters left out, other than the first. */
static bool is_short_for(const char *word, const char *choice)
{
	if (strlen(word) < MIN_SHORT_FORM || !is_letter(*word, *choice))
		return false;
	for (; *choice; choice++)
		word += is_letter(*word, *choice);
	return !*word;
}

/* The letters to insert, delete, replace or swap with a neighbour, to make @a into @b. */
static size_t edit_distance(const char *a, const char *b)
{
	size_t rows = strnlen(a, MAX_LETTERS), columns = strnlen(b, MAX_LETTERS);
	size_t cost[MAX_LETTERS + 1][MAX_LETTERS + 1];

	for (size_t i = 0; i <= rows; i++) {
		for (size_t j = 0; j <= columns; j++) {
			size_t least = i + j;

			if (i && j)
				least = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
					    cost[i - 1][j - 1] + !is_letter(a[i - 1], b[j - 1]));
			if (i > 1 && j > 1 && is_letter(a[i - 1], b[j - 2]) &&
			    is_letter(a[i - 2], b[j - 1]))
				least = MIN(least, cost[i - 2][j - 2] + 1);
			cost[i][j] = least;
		}
	}
	return cost[rows][columns];
}

struct text suggest(const char *word, const char *(*choice)(unsigned int index))
{
	size_t length = strlen(word), best = (length + 1) / 3 + 1;
	struct text hint = {};

	for (unsigned int i = 0; choice(i); i++) {
		size_t distance = edit_distance(word, choice(i));

		/* Such as a name without its unit. */
		if (length >= MIN_PREFIX && !strncasecmp(word, choice(i), length))
			distance = MIN(distance, 1);
		/* A short form serves only until a near word is found. */
		if (distance < best || (!*hint.text && is_short_for(word, choice(i)))) {
			best = MIN(best, distance);
			hint = formatted("; did you mean \"%s\"?", choice(i));
		}
	}
	return hint;
}
