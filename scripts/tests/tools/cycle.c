// SPDX-License-Identifier: GPL-2.0
/*
 * cycle COUNT SECTORS ARGUMENTS...: create a cache, use it and remove it, COUNT
 * times, taking the target's ARGUMENTS in turn.  Each cache must read what the one
 * before it wrote.  Two runs of dmsetup a cycle would take far longer than the cycle.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/dm-ioctl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define BYTES (64 * 1024)

static int control;
static unsigned long long sectors;

/* Returns the device's number. */
static dev_t ask(unsigned long command, const char *what, const char *arguments)
{
	struct {
		struct dm_ioctl header;
		struct dm_target_spec target;
		char arguments[512];
	} request = {
		.header = {
			.version = { DM_VERSION_MAJOR },
			.data_size = sizeof(request),
			.data_start = sizeof(request.header),
			.target_count = !!*arguments,
			.name = "cycle",
		},
		.target = { .length = sectors, .target_type = "ramcache" },
	};

	snprintf(request.arguments, sizeof(request.arguments), "%s", arguments);
	if (ioctl(control, command, &request))
		err(1, "%s", what);
	return request.header.dev;
}

static void use(dev_t device, int round)
{
	unsigned char *data = aligned_alloc(4096, BYTES);
	char path[32];
	int fd;

	sprintf(path, "/dev/dm-%u", minor(device));
	fd = open(path, O_RDWR | O_DIRECT);
	if (fd < 0 || pread(fd, data, BYTES, 0) != BYTES)
		err(1, "read of %s", path);
	if (round && (data[0] != (unsigned char)round || memcmp(data, data + 1, BYTES - 1)))
		errx(1, "cycle %d does not find what the one before it wrote", round);

	memset(data, round + 1, BYTES);
	if (pwrite(fd, data, BYTES, 0) != BYTES)
		err(1, "write to %s", path);
	close(fd);
	free(data);
}

int main(int argc, char **argv)
{
	control = open("/dev/mapper/control", O_RDWR);
	if (argc < 4 || control < 0)
		errx(2, "needs three arguments or more, and device-mapper");
	sectors = atoll(argv[2]);

	for (int round = 0; round < atoi(argv[1]); round++) {
		dev_t device = ask(DM_DEV_CREATE, "create", "");

		ask(DM_TABLE_LOAD, "load", argv[3 + round % (argc - 3)]);
		ask(DM_DEV_SUSPEND, "resume", "");
		use(device, round);
		ask(DM_DEV_REMOVE, "remove", "");
	}
	return 0;
}
