// SPDX-License-Identifier: GPL-2.0
/*
 * Attaching and detaching in a child, whose end releases the locks and the locked memory
 * that those take. The parent holds its signals meanwhile, so that no child outlives it.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "boot/watch/watch.h"
#include "change/volume.h"
#include "lib/signals.h"

#define EXIT_TRY_AGAIN 75

static int change(struct blockdev *volume, const struct cache_spec *spec, int messages)
{
	int error;

	signals_release();
	dup2(messages, STDERR_FILENO);
	error = spec ? attach_volume(volume, spec) : detach_volume(volume);
	fflush(stdout);
	if (error == -EAGAIN)
		return EXIT_TRY_AGAIN;
	return error ? EXIT_FAILURE : EXIT_SUCCESS;
}

static void read_first_message(int fd, struct text *said)
{
	FILE *messages = fdopen(fd, "r");
	char line[1024];

	if (!messages)
		errx(EXIT_FAILURE, "out of memory");
	while (fgets(line, sizeof(line), messages)) {
		const char *text = after_prefix(line, program_invocation_short_name);

		line[strcspn(line, "\n")] = '\0';
		if (text && after_prefix(text, ": ") && !*said->text)
			copy_text(said->text, sizeof(said->text), text + strlen(": "));
	}
	fclose(messages);
}

static int change_in_child(struct blockdev *volume, const struct cache_spec *spec,
			   struct text *said)
{
	int ends[2], status = -1;
	sigset_t before;
	pid_t child;

	*said = (struct text) {};
	if (pipe2(ends, O_CLOEXEC))
		return refuse(said, "cannot make a pipe: %s", strerror(errno));
	fflush(stdout);
	sigprocmask(SIG_BLOCK, NULL, &before);
	signals_hold();
	child = fork();
	if (!child)
		_exit(change(volume, spec, ends[1]));

	close(ends[1]);
	read_first_message(ends[0], said);
	if (child > 0)
		waitpid(child, &status, 0);
	sigprocmask(SIG_SETMASK, &before, NULL);

	/* LVM may have renamed it. */
	blockdev_by_dm_id(volume, blockdev_dm_id(volume).text);
	if (!status)
		return 0;
	if (!*said->text)
		*said = formatted("the process that changes %s failed", volume->shown);
	return WIFEXITED(status) && WEXITSTATUS(status) == EXIT_TRY_AGAIN ? -EAGAIN : -1;
}

int watch_attach(struct blockdev *volume, const struct cache_spec *spec, struct text *said)
{
	return change_in_child(volume, spec, said);
}

int watch_detach(struct blockdev *volume, struct text *said)
{
	return change_in_child(volume, NULL, said);
}
