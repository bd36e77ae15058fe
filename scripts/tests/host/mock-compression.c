// SPDX-License-Identifier: GPL-2.0
/*
 * Linked into ramcachectl with --wrap, in place of the module. The answer to
 * "sample_compression NAME" is the environment variable NAME; without one it fails.
 */
#include <errno.h>
#include <stdlib.h>

#include "../../ctl/dev/blockdev.h"

bool __wrap_can_ask_the_kernel(void)
{
	return true;
}

int __wrap_mapper_ask(const struct blockdev *dev, const char *message, char **answer)
{
	const char *sample = getenv(after_prefix(message, "sample_compression ") ?: "");

	return sample && asprintf(answer, "%s\n", sample) > 0 ? 0 : -EINVAL;
}
