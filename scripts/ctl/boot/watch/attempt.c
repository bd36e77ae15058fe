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
#include "lib/child.h"
#include "lib/signals.h"

#define EXIT_TRY_AGAIN 75

static int change(struct blockdev *volume, const struct cache_spec *spec, int messages)
{
	int error;

	signals_release();
	divert_alerts(messages);
	/* Progress and the libraries' remarks are for someone who does this by hand. */
	dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
	error = spec ? attach_volume(volume, spec) : detach_volume(volume);
	fflush(stdout);
	if (error == -EAGAIN)
		return EXIT_TRY_AGAIN;
	return error ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int change_in_child(struct blockdev *volume, const struct cache_spec *spec,
			   struct text *said)
{
	struct child child;
	sigset_t before;
	char *message;
	int status;

	fflush(stdout);
	sigprocmask(SIG_BLOCK, NULL, &before);
	signals_hold();
	if (child_fork(&child)) {
		sigprocmask(SIG_SETMASK, &before, NULL);
		return refuse(said, "cannot make a pipe: %s", strerror(errno));
	}
	if (!child.pid)
		_exit(change(volume, spec, child.fd));
	message = child_finish(&child, &status);
	*said = formatted("%.*s", (int)strcspn(message, "\n"), message);
	free(message);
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
