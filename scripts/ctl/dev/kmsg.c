// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "dev/kmsg.h"

int kmsg_open(void)
{
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	if (log >= 0)
		lseek(log, 0, SEEK_END);
	return log;
}

/* The text of the next record, which has the form "HEADER;TEXT\nDETAILS". */
static const char *next_message(int log, char *record, size_t size)
{
	ssize_t length;

	do
		length = read(log, record, size - 1);
	while (length < 0 && errno == EPIPE);
	if (length <= 0)
		return NULL;

	record[length] = '\0';
	*strchrnul(record, '\n') = '\0';
	return strchrnul(record, ';');
}

void kmsg_find_reason(int log, const struct blockdev *dev, struct text *reason)
{
	char record[8192], sources[3][128];
	size_t best = ARRAY_SIZE(sources);
	const char *message, *rest;

	/* The most precise first. */
	sprintf(sources[0], ";device-mapper: ramcache: %s: ", dev->node);
	sprintf(sources[1], ";device-mapper: table: %u:%u: ", major(dev->number),
		minor(dev->number));
	sprintf(sources[2], ";device-mapper: ioctl: ");

	while ((message = next_message(log, record, sizeof(record)))) {
		for (size_t i = 0; i < ARRAY_SIZE(sources) && i <= best; i++) {
			rest = after_prefix(message, sources[i]);
			if (rest) {
				*reason = printable(rest);
				best = i;
			}
		}
	}
}
