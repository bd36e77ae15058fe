/* SPDX-License-Identifier: GPL-2.0 */
/* A cache's settings, checked so that every word stays one word wherever it goes. */
#ifndef CTL_SETTINGS_H
#define CTL_SETTINGS_H

#include "lib/size.h"

#define MAX_SETTINGS	32
#define MAX_WORD	63

struct setting {
	char key[MAX_WORD + 1];
	char value[MAX_WORD + 1];
};

struct settings {
	unsigned int count;
	struct setting item[MAX_SETTINGS];
};

/*
 * Returns 0, or -1 with a @reason. A size is kept as size_exact() writes it.
 * Which keys and values exist is for known_settings.h to say.
 */
int settings_add(struct settings *settings, const char *key, const char *value,
		 struct text *reason);

/* In either case of letters, as the kernel reads them. */
bool setting_is(const struct setting *setting, const char *key, const char *value);

/* From arguments that are KEY=VALUE, several of those joined by commas, or KEY and VALUE. */
int settings_add_words(struct settings *settings, char **words, struct text *reason);

#endif
