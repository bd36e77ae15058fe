// SPDX-License-Identifier: GPL-2.0
/* ramcachectl: the command line. */
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "boot/boot.h"
#include "change/change.h"
#include "command.h"
#include "config/tab.h"
#include "lib/spelling.h"
#include "show/show.h"
#include "warm/warm.h"

#define ANY		INT_MAX
#define EXIT_USAGE	2

static int run_help(char **args);

static const struct command commands[] = {
	{ "create", "NAME DEVICE --size SIZE [KEY=VALUE...]",
	  "make /dev/mapper/NAME, a cache of DEVICE", run_create, 2, ANY, "dsrf" },
	{ "remove", "NAME", "write its dirty data, and remove it", run_remove, 1, 1, "df" },
	{ "attach", "VOLUME --size SIZE [KEY=VALUE...]",
	  "put a cache into an LVM or LUKS volume in use", run_attach, 1, ANY, "ds" },
	{ "detach", "VOLUME", "take it out again", run_detach, 1, 1, "d" },
	{ "grow", "NAME", "follow an origin that has grown", run_grow, 1, 1, "d" },
	{ "set", "NAME KEY=VALUE...", "change settings", run_set, 1, ANY, "ds" },
	{ "flush", "NAME", "write dirty data to the origin", run_flush, 1, 1, "d" },
	{ "abandon", "NAME", "give up dirty data that the origin refuses", run_abandon, 1, 1, "d" },
	{ "drop", "NAME", "forget clean data", run_drop, 1, 1, "dOl" },
	{ "reset", "NAME", "set its counters to zero", run_reset, 1, 1, "d" },
	{ "warm", "NAME", "read the device, a range or a saved list in", run_warm, 1, 1, "dOlF" },
	{ "save", "NAME FILE", "store which blocks are cached", run_save, 2, 2, "d" },
	{ "list", "[NAME...]", "show the caches", run_list, 0, ANY, "JbnoR" },
	{ "status", "NAME", "describe one cache, and its problems", run_status, 1, 1, "bR" },
	{ "stat", "[NAME...] [INTERVAL [COUNT]]", "show the traffic", run_stat, 0, ANY,
	  "JbnpRTx" },
	{ "advise", "[NAME...]", "say what another size or policy would bring", run_advise, 0, ANY,
	  "JR" },
	{ "check", "", "show what ramcachetab asks for, and its bad lines", run_check, 0, 0,
	  "JbntA" },
	{ "start", "[NAME]", "create the caches of ramcachetab", run_start, 0, 1, "dtW" },
	{ "stop", "[NAME]", "flush them, and remove those not in use", run_stop, 0, 1, "dtAW" },
	{ "help", "[COMMAND]", "show the help of a command", run_help, 0, 1, "" },
	{ "generate-units", "FOLDER", NULL, run_generate_units, 1, 1, "t" },
	{ "coldplug", "", NULL, run_coldplug, 0, 0, "t" },
	{ "udev-properties", "KERNEL_NAME", NULL, run_udev_properties, 1, 1, "tR" },
	{ "initramfs-tab", "", NULL, run_initramfs_tab, 0, 0, "t" },
	{ "initramfs-start", "NAME", NULL, run_initramfs_start, 1, 1, "dt" },
	{ "initramfs-give-up", "", NULL, run_initramfs_give_up, 0, 0, "dt" },
	{ "auto-warm", "NAME", NULL, run_auto_warm, 1, 1, "d" },
	{ "auto-save", "NAME", NULL, run_auto_save, 1, 1, "d" },
	{}
};

static const struct flag flags[] = {
	{ "size", "SIZE", 's', "the cache's size: 512M, 1.5G, or 25% of RAM",
	  .value = &options.size },
	{ "read-only", NULL, 'r', "create a read-only device", .is_set = &options.read_only },
	{ "force", NULL, 'f', "remove despite lost data; create despite partitions",
	  .is_set = &options.force },
	{ "offset", "SIZE", 'O', "where the range begins", .value = &options.offset },
	{ "length", "SIZE", 'l', "how long the range is", .value = &options.length },
	{ "from", "FILE", 'F', "warm the blocks that save has stored", .value = &options.from },
	{ "dry-run", NULL, 'd', "say what would be done", .is_set = &options.dry_run },
	{ "json", NULL, 'J', "print JSON", .is_set = &options.json },
	{ "prometheus", NULL, 'p', "print Prometheus metrics", .is_set = &options.prometheus },
	{ "time", NULL, 'T', "show the time of each report", .is_set = &options.time },
	{ "extended", NULL, 'x', "show requests and their latency", .is_set = &options.extended },
	{ "bytes", NULL, 'b', "print sizes in bytes", .is_set = &options.bytes },
	{ "noheadings", NULL, 'n', "print no headings", .is_set = &options.noheadings },
	{ "output", "LIST", 'o', "the columns to print", .value = &options.output },
	{ "tab", "FILE", 't', "read FILE in place of " TAB_PATH, .value = &options.tab },
	{ "ignore-absent", NULL, 'A', "do not complain of what is not there",
	  .is_set = &options.ignore_absent },
	{ "without-warm", NULL, 'W', "neither read nor write the saved lists",
	  .is_set = &options.without_warm },
	{ "sysroot", "DIR", 'R', "read a copy of /sys under DIR", .value = &options.sysroot },
	{ "help", NULL, 'h', "show this help", .value = NULL },
	{ "version", NULL, 'V', "show the version", .value = NULL },
	{}
};

/* A write that failed, as to a full disk, is a failure too. */
static int finish(int result)
{
	if (fflush(stdout) || ferror(stdout))
		result = fail("cannot write the output: %s", strerror(errno));
	return result ? EXIT_FAILURE : EXIT_SUCCESS;
}

/* @command is NULL if there is none. */
static int usage_error(const struct command *command)
{
	bool has_help = command && command->summary;

	fprintf(stderr, "Try \"ramcachectl %s%s--help\".\n", has_help ? command->name : "",
		has_help ? " " : "");
	return EXIT_USAGE;
}

/* Marks in @given the flags that were. Returns true if --help is among them. */
static bool parse_options(int argc, char **argv, bool *given)
{
	struct option long_options[ARRAY_SIZE(flags)] = {};
	bool wants_help = false;
	size_t i;
	int letter;

	for (i = 0; flags[i].name; i++)
		long_options[i] = (struct option) {
			flags[i].name, flags[i].argument ? required_argument : no_argument, NULL,
			flags[i].letter
		};

	while ((letter = getopt_long(argc, argv, SHORT_OPTIONS, long_options, NULL)) != -1) {
		if (letter == '?' && !wants_help)
			exit(usage_error(NULL));
		if (letter == 'V') {
			puts("ramcachectl from dm-ramcache " VERSION);
			exit(finish(0));
		}
		wants_help |= letter == 'h';
		if (wants_help)
			continue;

		for (i = 0; flags[i].letter != letter; i++)
			;
		given[i] = true;
		if (flags[i].argument)
			*flags[i].value = optarg;
		else
			*flags[i].is_set = true;
	}
	return wants_help;
}

static int check_call(const struct command *command, int nr_args, const bool *given)
{
	/* A dry run of a command that changes nothing is that command. */
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if (given[i] && !strchr(command->letters, flags[i].letter) &&
		    !(flags[i].letter == 'd' && command->summary))
			return fail("--%s does not go with %s", flags[i].name, command->name);
	if (nr_args < command->min_args || nr_args > command->max_args)
		return fail("usage: ramcachectl %s %s", command->name, command->arguments);
	return 0;
}

/* NULL past the last that users run. */
static const char *command_name(unsigned int index)
{
	return commands[index].summary ? commands[index].name : NULL;
}

static const struct command *find_command(const char *name)
{
	for (const struct command *command = commands; name && command->name; command++)
		if (!strcmp(name, command->name))
			return command;
	return NULL;
}

static int refuse_command(const char *name)
{
	if (!name)
		return misuse("no command given");
	return misuse("%s is not a command%s", quote(name).text, suggest(name, command_name).text);
}

static int run_help(char **args)
{
	const struct command *command = find_command(*args);

	if (*args && !command)
		return refuse_command(*args);
	print_help(command, commands, flags);
	return 0;
}

int main(int argc, char **argv)
{
	bool given[ARRAY_SIZE(flags)] = {};
	bool wants_help = parse_options(argc, argv, given);
	const struct command *command = find_command(argv[optind]);
	int result;

	if (wants_help) {
		print_help(command, commands, flags);
		return finish(0);
	}
	if (!command)
		result = refuse_command(argv[optind]);
	else if (check_call(command, argc - optind - 1, given))
		result = MISUSE;
	else if (strchr(command->letters, 'd') && geteuid())
		result = fail("only root can %s a cache; use sudo", command->name);
	else
		result = command->run(argv + optind + 1);
	return result == MISUSE ? usage_error(command) : finish(result);
}
