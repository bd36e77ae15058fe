// SPDX-License-Identifier: GPL-2.0
/* Running LVM's own program, which has no library. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/signals.h"
#include "lvm/lvm.h"

#define MAX_ARGS 15

static void become_lvm(const char *const *args, int output)
{
	const char *argv[MAX_ARGS + 2] = { "lvm" };

	for (int i = 0; i < MAX_ARGS && args[i]; i++)
		argv[i + 1] = args[i];
	dup2(output, STDOUT_FILENO);
	dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
	signals_release();
	execvp("lvm", (char **)argv);
	/* udev and cron leave sbin out of PATH. */
	execv("/sbin/lvm", (char **)argv);
	_exit(EXIT_FAILURE);
}

char *lvm_ask(const char *const *args)
{
	int ends[2], status = -1;
	char *answer = NULL;
	size_t size = 0;
	FILE *stream;
	pid_t child;

	if (pipe2(ends, O_CLOEXEC))
		return NULL;
	child = fork();
	if (!child)
		become_lvm(args, ends[1]);
	close(ends[1]);

	stream = fdopen(ends[0], "r");
	if (!stream)
		errx(EXIT_FAILURE, "out of memory");
	if (getdelim(&answer, &size, '\0', stream) < 0) {
		free(answer);
		answer = strdup("");
	}
	fclose(stream);
	if (child > 0 && waitpid(child, &status, 0) == child && !status)
		return answer;
	free(answer);
	return NULL;
}

static struct dm_config_tree *tree;

/* Or the library complains of a leak. */
static void free_tree(void)
{
	dm_config_destroy(tree);
}

const struct dm_config_node *lvm_config(void)
{
	char *text;

	if (!tree) {
		text = lvm_ask((const char *[]) {
			"config", "--typeconfig", "full", "devices", "global", NULL
		});
		tree = text ? dm_config_from_string(text) : NULL;
		free(text);
		if (tree)
			atexit(free_tree);
	}
	return tree ? tree->root : NULL;
}
