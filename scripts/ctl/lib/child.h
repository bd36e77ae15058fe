/* SPDX-License-Identifier: GPL-2.0 */
/* A child process, with a pipe to its parent. */
#ifndef CTL_CHILD_H
#define CTL_CHILD_H

#include <sys/types.h>

struct child {
	pid_t pid;	/* as fork() returns it */
	int fd;		/* the child writes to its own, and the parent reads from its own */
};

/* Returns 0 in both processes, even if the fork failed; or -1 with errno set, for no pipe. */
int child_fork(struct child *child);

/* As child_fork(), for one that outlives us. It gets its signals, and no descriptor of ours. */
int child_fork_apart(struct child *child);

/* Wait for its end. Returns what it wrote, to be freed. @status is -1 if it never ran. */
char *child_finish(const struct child *child, int *status);

#endif
