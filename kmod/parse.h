/* SPDX-License-Identifier: GPL-2.0 */
/* Reading what users type, and telling them what was wrong with it. */
#ifndef RC_PARSE_H
#define RC_PARSE_H

/* All that parse.c and settings.c take from the kernel.  ramcachectl brings its own. */
#ifdef __KERNEL__
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/mm.h>
#include <linux/overflow.h>
#include <linux/sizes.h>
#include <linux/string.h>
#else
#include "settings_shim.h"
#endif

struct rc_error {
	char text[448];
};

/* Both return -EINVAL.  rc_refuse_word() quotes @word and goes on with @format. */
__printf(2, 3) int rc_refuse(struct rc_error *error, const char *format, ...);
__printf(4, 5) int rc_refuse_word(struct rc_error *error, const char *what, const char *word,
				  const char *format, ...);

/* All return 0, or -EINVAL with @error filled in.  @what names the value to the user. */
int rc_parse_number(const char *what, const char *word, u64 min, u64 max, u64 *value,
		    struct rc_error *error);
int rc_parse_size(const char *what, const char *word, u64 min, u64 max, u64 *value,
		  struct rc_error *error);
int rc_parse_choice(const char *what, const char *word, const char *(*name)(unsigned int index),
		    u64 *index, struct rc_error *error);

/* @words are a sector and a count, within @length sectors. */
int rc_parse_range(const char *what, char **words, u64 length, u64 *start, u64 *end,
		   struct rc_error *error);

#endif
