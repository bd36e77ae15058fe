// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>

#include "cache/marks.h"
#include "change/volume.h"
#include "dev/sysfs.h"
#include "lib/signals.h"

/* Not the device itself, whose lock would make udev skip it, nor anything that a user can open. */
int volume_lock(const struct blockdev *volume)
{
	struct text path = formatted(MARK_FOLDER "/%s.lock", volume->node);
	int fd;

	mkdir(MARK_FOLDER, 0700);
	fd = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	if (fd >= 0 && !flock(fd, LOCK_EX | LOCK_NB))
		return 0;
	if (errno == EWOULDBLOCK)
		return fail("another ramcachectl is changing %s; wait for it", volume->shown);
	return fail("cannot lock %s: %s", volume->shown, strerror(errno));
}

int volume_fetch_table(struct table *table, const struct blockdev *volume)
{
	/* The keys must reach neither a core dump nor swap, which may even be on the volume. */
	prctl(PR_SET_DUMPABLE, 0);
	if (mlockall(MCL_CURRENT | MCL_FUTURE))
		return fail("cannot lock memory: %s", strerror(errno));
	if (table_fetch(table, volume))
		return fail("cannot read the table of %s: %s", volume->shown, mapper_reason());
	if (table->info.live_table && !table->info.suspended && !table->info.inactive_table)
		return 0;

	table_free(table);
	if (table->info.inactive_table)
		return fail_on(volume,
			       "has a new table waiting; let the program that loaded it finish, or run \"dmsetup clear\"");
	return fail_on(volume, "is suspended or has no table; resume it first");
}

/*
 * There is no separate suspend, so not even SIGKILL can leave the volume
 * suspended. Only the kernel can, when it finds fault with the table late.
 */
int volume_swap(const struct blockdev *volume)
{
	if (!signals_interrupted()) {
		if (!mapper_resume(volume, 0))
			return 0;
		alert("cannot switch the table of %s: %s", volume->shown, mapper_reason());
	}
	mapper_clear(volume);
	if (sysfs_number(volume->node, "dm/suspended") && mapper_resume(volume, 0))
		alert("%s is still suspended (%s); run \"dmsetup resume\"", volume->shown,
		      mapper_reason());
	return -1;
}
