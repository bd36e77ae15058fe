// SPDX-License-Identifier: GPL-2.0
/* Printing the help. Options and settings come from the tables that define them. */
#include <ctype.h>
#include <string.h>

#include "command.h"
#include "config/help_text.h"
#include "config/settings.h"

#define LEFT_WIDTH	24
#define LINE_WIDTH	79

/* @right is wrapped, in a column of its own. */
static void print_row(const char *left, const char *right)
{
	const size_t room = LINE_WIDTH - LEFT_WIDTH - 2;

	if (strlen(left) > LEFT_WIDTH) {
		printf(" %s\n", left);
		left = "";
	}
	while (*right) {
		size_t length = strlen(right);
		const char *space = length > room ? memrchr(right, ' ', room + 1) : NULL;

		if (space)
			length = space - right;
		printf(" %-*s %.*s\n", LEFT_WIDTH, left, (int)length, right);
		right += length + !!space;
		left = "";
	}
}

/* All of them if @letters is NULL. */
static void print_options(const struct flag *flags, const char *letters)
{
	puts("\nOptions:");
	for (const struct flag *flag = flags; flag->name; flag++) {
		struct text left = formatted("-%c, --%s %s", flag->letter, flag->name,
					     flag->argument ?: "");

		if (letters && !strchr(letters, flag->letter) && flag->letter != 'h')
			continue;
		if (!strchr(SHORT_OPTIONS, flag->letter))
			memset(left.text, ' ', strlen("-x,"));
		print_row(left.text, flag->summary);
	}
}

static void print_settings(void)
{
	const char *name;

	puts("\nSettings, as KEY=VALUE:");
	for (unsigned int i = 0; (name = known_setting_name(i)); i++) {
		const char *meaning = help_on_setting(name);

		print_row(name, meaning);
		print_row(*meaning ? "" : name, known_setting_values(i).text);
	}
}

static void print_overview(const struct command *commands, const struct flag *flags)
{
	puts("Usage:\n ramcachectl COMMAND [OPTION...] [ARGUMENT...]\n");
	puts("Manage RAM caches in front of block devices.\n\nCommands:");
	for (const struct command *command = commands; command->summary; command++)
		print_row(formatted("%s %s", command->name, command->arguments).text,
			  command->summary);
	print_options(flags, NULL);
	puts("\n\"ramcachectl COMMAND --help\" shows a command's options, settings and columns.");
}

void print_help(const struct command *command, const struct command *commands,
		const struct flag *flags)
{
	if (command && command->summary) {
		const char *text = help_on_command(command->name);

		printf("Usage:\n ramcachectl %s%s%s [OPTION...]\n\n", command->name,
		       *command->arguments ? " " : "", command->arguments);
		if (*text)
			fputs(text, stdout);
		else
			printf("%c%s.\n", toupper(*command->summary), command->summary + 1);
		print_options(flags, command->letters);
		if (strstr(command->arguments, "KEY=VALUE") || strstr(text, "KEY=VALUE"))
			print_settings();
		putchar('\n');
	} else {
		print_overview(commands, flags);
	}
	puts("See ramcachectl(8), and dm-ramcache(4) for the settings and counters.");
}
