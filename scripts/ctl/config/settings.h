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
 * Which keys and values exist is for setting_check() to say.
 */
int settings_add(struct settings *settings, const char *key, const char *value,
		 struct text *reason);

/* In either case of letters, as the kernel reads them. */
bool setting_is(const struct setting *setting, const char *key, const char *value);

/* From arguments that are KEY=VALUE, several of those joined by commas, or KEY and VALUE. */
int settings_add_words(struct settings *settings, char **words, struct text *reason);

/* From the module's own table, which is compiled in. NULL past the last. */
const char *known_setting_name(unsigned int index);

/* What it may be, and its default, for a person to read. */
struct text known_setting_values(unsigned int index);

/* The module's spelling of @key, which may be in capitals; NULL if it has no such setting. */
const char *setting_known_as(const char *key);

bool setting_is_size(const char *key);

/* Whether only a new table can change it. */
bool setting_is_fixed(const char *key);

/* As suggest(), for a @word that is one of the choices of a setting. */
struct text suggest_key_of(const char *word);

/* As suggest(), for a @word that is near a key, or is a value that lacks its key. */
struct text suggest_setting(const char *word);

/* These return 0, or -1 with the @reason for which the module would refuse. */
int refuse_unknown_word(const char *word, struct text *reason);
int setting_check(const struct setting *setting, struct text *reason);

/* Whether they fit each other. Those that setting_check() refuses are passed over. */
int settings_check_together(const struct settings *settings, __u64 cache_size, struct text *reason);

#endif
