// SPDX-License-Identifier: GPL-2.0
/*
 * LVM's lock on a volume group: flock() on the file V_GROUP, which a command holds from
 * reading the metadata until udev has seen its last table. Everyone passes through
 * V_GROUP:aux first, so that readers cannot starve a writer. A holder unlinks a file
 * as it lets go, so a lock counts only if the file is still the one under that name.
 */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "dev/sysfs.h"
#include "lvm/lvm.h"

const char *lvm_lock_folder(void)
{
	static const char *folder;

	if (!folder)
		folder = dm_config_find_str(lvm_config(), "global/locking_dir", "/run/lock/lvm");
	return folder;
}

static struct text lock_path(const struct blockdev *volume, const char *suffix)
{
	char *group = strdupa(volume->dm_name), *name, *layer;

	dm_split_lvm_name(NULL, NULL, &group, &name, &layer);
	return formatted("%s/V_%s%s", lvm_lock_folder(), group, suffix);
}

bool lvm_is_changing_group_of(const struct blockdev *volume)
{
	int fd = open(lock_path(volume, "").text, O_RDONLY | O_CLOEXEC);
	bool changing;

	if (fd < 0)
		return false;
	changing = flock(fd, LOCK_SH | LOCK_NB);
	close(fd);
	return changing;
}

static bool is_still_at(int fd, const char *path)
{
	struct stat opened, named;

	return !fstat(fd, &opened) && !stat(path, &named) && opened.st_ino == named.st_ino;
}

static int lock_file(const char *path)
{
	for (;;) {
		int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

		if (fd < 0 || flock(fd, LOCK_EX))
			return fail("cannot take LVM's lock %s: %s", printable(path).text,
				    strerror(errno));
		if (is_still_at(fd, path))
			return fd;
		close(fd);
	}
}

static int lock_group(const struct blockdev *volume)
{
	struct text queue = lock_path(volume, ":aux");
	int queue_fd, fd;

	/* Early in the boot, LVM may not have made them yet. */
	mkdir(dirname(strdupa(lvm_lock_folder())), 0755);
	mkdir(lvm_lock_folder(), 0700);
	if (isatty(STDERR_FILENO) && lvm_is_changing_group_of(volume))
		alert("waiting until LVM has finished with the group of %s", volume->shown);

	queue_fd = lock_file(queue.text);
	if (queue_fd < 0)
		return -1;
	fd = lock_file(lock_path(volume, "").text);
	unlink(queue.text);
	close(queue_fd);
	return fd;
}

int lvm_lock(struct blockdev *volume)
{
	struct text id = blockdev_dm_id(volume);

	while (lvm_is_volume(volume)) {
		struct text locked = lock_path(volume, "");
		int fd = lock_group(volume);

		if (fd < 0)
			return -1;
		if (!blockdev_by_dm_id(volume, id.text))
			break;
		if (!strcmp(locked.text, lock_path(volume, "").text))
			return 0;
		/* The group has another name now, and so another lock. */
		close(fd);
	}
	if (!strcmp(id.text, blockdev_dm_id(volume).text))
		return 0;
	fail_on(volume, "is no longer active");
	return -EAGAIN;
}
