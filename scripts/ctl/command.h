/* SPDX-License-Identifier: GPL-2.0 */
/* The tables of commands and options, and the help that is made from them. */
#ifndef CTL_COMMAND_H
#define CTL_COMMAND_H

#include <stdbool.h>

#define SHORT_OPTIONS "s:rfl:Jbno:t:TxhV"

struct command {
	const char *name, *arguments;
	const char *summary;		/* NULL for those that only the boot files run */
	/* @args ends with NULL. Returns 0, or -1 or MISUSE after saying why. */
	int (*run)(char **args);
	int min_args, max_args;
	const char *letters;		/* its options; with 'd' it makes changes, and needs root */
};

struct flag {
	const char *name, *argument;
	int letter;
	const char *summary;
	bool *is_set;
	const char **value;
};

/* Of the whole program if @command is NULL. Each table ends with an entry that has no name. */
void print_help(const struct command *command, const struct command *commands,
		const struct flag *flags);

#endif
