/* SPDX-License-Identifier: GPL-2.0 */
/* Which settings and values exist, by the module's own table, which is compiled in. */
#ifndef CTL_KNOWN_SETTINGS_H
#define CTL_KNOWN_SETTINGS_H

#include "config/settings.h"

/* NULL past the last. */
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
