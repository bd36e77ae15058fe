// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <libdevmapper.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/child.h"
#include "lib/diagnostic.h"
#include "lib/signals.h"

int child_fork(struct child *child)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC))
		return -1;
	child->pid = fork();
	child->fd = ends[!child->pid];
	/* The child keeps both ends, so that the parent's death brings it no SIGPIPE. */
	if (child->pid)
		close(ends[1]);
	return 0;
}

int child_fork_apart(struct child *child)
{
	fflush(stdout);
	dm_lib_release();
	if (child_fork(child))
		return -1;
	if (!child->pid) {
		/* Other processes wait for the locks and pipes behind our descriptors. */
		child->fd = dup2(child->fd, STDERR_FILENO + 1);
		fcntl(child->fd, F_SETFD, FD_CLOEXEC);
		closefrom(child->fd + 1);
		signals_release();
	}
	return 0;
}

char *child_finish(const struct child *child, int *status)
{
	FILE *stream = fdopen(child->fd, "r");
	char *text = NULL;
	size_t size = 0;

	need_memory(stream);
	if (getdelim(&text, &size, '\0', stream) < 0) {
		free(text);
		text = strdup("");
	}
	need_memory(text);
	fclose(stream);
	if (child->pid < 0 || waitpid(child->pid, status, 0) < 0)
		*status = -1;
	return text;
}
