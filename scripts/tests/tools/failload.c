// SPDX-License-Identifier: GPL-2.0
/*
 * failload NAME SECTORS TARGET ARGUMENTS: load a table again and again, with
 * the first allocation failing, then the second, until a load meets no failure.
 * Prints how many loads failed.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/dm-ioctl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

struct load {
	struct dm_ioctl header;
	struct dm_target_spec target;
	char arguments[1024];
};

/* Returns the allocations that were still to pass before the armed failure. */
static int arm(int fd, int nth)
{
	char text[16] = "";

	if (pread(fd, text, sizeof(text) - 1, 0) < 0 || dprintf(fd, "%d", nth) < 0)
		err(1, "fail-nth");
	return atoi(text);
}

int main(int argc, char **argv)
{
	int control = open("/dev/mapper/control", O_RDWR);
	int fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	int failures = 0;

	if (argc != 5 || control < 0 || fail_nth < 0)
		errx(2, "needs four arguments, device-mapper and fault injection");

	for (int nth = 1;; nth++) {
		struct load load = {
			.header = {
				.version = { DM_VERSION_MAJOR },
				.data_size = sizeof(load),
				.data_start = sizeof(load.header),
				.target_count = 1,
			},
			.target.length = atoll(argv[2]),
		};
		int error, left;

		snprintf(load.header.name, sizeof(load.header.name), "%s", argv[1]);
		snprintf(load.target.target_type, sizeof(load.target.target_type), "%s", argv[3]);
		snprintf(load.arguments, sizeof(load.arguments), "%s", argv[4]);

		arm(fail_nth, nth);
		error = ioctl(control, DM_TABLE_LOAD, &load) ? errno : 0;
		left = arm(fail_nth, 0);
		if (left && error)
			errx(1, "the load fails by itself, with error %d", error);
		if (left)
			break;
		failures += !!error;
	}
	printf("%d\n", failures);
	return 0;
}
