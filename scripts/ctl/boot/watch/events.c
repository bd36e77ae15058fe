// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <linux/netlink.h>
#include <poll.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/socket.h>
#include <unistd.h>

#include "boot/watch/events.h"
#include "lvm/lvm.h"
#include "meter.h"

/* The kernel's own, which come with or without udev. */
#define KERNEL_UEVENTS 1

int events_open(struct events *events)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = KERNEL_UEVENTS };

	events->uevents = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC,
				 NETLINK_KOBJECT_UEVENT);
	if (events->uevents < 0 || bind(events->uevents, (void *)&address, sizeof(address)))
		return fail("cannot listen for uevents: %s", strerror(errno));
	/* Without it, the block list is merely older when it is needed. */
	events->locks = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	return 0;
}

/* Each begins with ACTION@DEVPATH. */
static unsigned int read_uevents(int fd, const struct blockdev *volume)
{
	unsigned int seen = 0;
	char header[1024];
	ssize_t length;

	while ((length = recv(fd, header, sizeof(header) - 1, 0)) >= 0 || errno == ENOBUFS) {
		header[length < 0 ? 0 : length] = '\0';
		if (length < 0 || (volume && !strcmp(basename(header), volume->node)))
			seen |= EVENT_VOLUME;
		else if (strstr(header, "/block/"))
			seen |= EVENT_OTHER;
	}
	return seen;
}

static unsigned int read_locks(int fd, const struct blockdev *volume)
{
	char unused[4096];

	while (read(fd, unused, sizeof(unused)) > 0)
		;
	return volume && lvm_is_volume(volume) && lvm_is_changing_group_of(volume) ? EVENT_LVM : 0;
}

unsigned int events_wait(struct events *events, const struct blockdev *volume, int timeout_ms)
{
	struct pollfd sources[] = { { events->uevents, POLLIN, 0 }, { events->locks, POLLIN, 0 } };
	__u64 start_us = monotonic_us();
	unsigned int seen = 0;

	/* LVM closes the file V_GROUP:aux as soon as it has the lock itself. */
	if (volume && lvm_is_volume(volume))
		inotify_add_watch(events->locks, lvm_lock_folder(), IN_CLOSE_WRITE);

	while (!seen) {
		long left_ms = timeout_ms - (long)((monotonic_us() - start_us) / 1000);

		if (timeout_ms >= 0 && left_ms <= 0)
			return EVENT_TIMEOUT;
		if (poll(sources, ARRAY_SIZE(sources), timeout_ms < 0 ? -1 : left_ms) <= 0)
			continue;
		if (sources[0].revents)
			seen |= read_uevents(events->uevents, volume);
		if (sources[1].revents)
			seen |= read_locks(events->locks, volume);
	}
	return seen;
}
