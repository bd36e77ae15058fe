// SPDX-License-Identifier: GPL-2.0
/* Running LVM's own program, which has no library. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/child.h"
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
	struct child child;
	char *answer;
	int status;

	if (child_fork(&child))
		return NULL;
	if (!child.pid)
		become_lvm(args, child.fd);
	answer = child_finish(&child, &status);
	if (!status)
		return answer;
	free(answer);
	return NULL;
}

static struct dm_config_tree *tree;

/* The library complains of a leak if the tree is left at exit. */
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
