// SPDX-License-Identifier: GPL-2.0
#include <sys/param.h>

#include "cache/range.h"
#include "dev/sysfs.h"
#include "lib/options.h"

int range_from_options(struct range *range, const struct blockdev *dev, unsigned int unit)
{
	__u64 size = sysfs_number(dev->node, "size") * SECTOR_SIZE, offset = 0, length;
	struct text reason;

	if (options.offset && size_parse(options.offset, &offset, &reason))
		return fail("--offset: %s", reason.text);
	length = size - MIN(offset, size);
	if (options.length && size_parse(options.length, &length, &reason))
		return fail("--length: %s", reason.text);
	if (!length || offset + length > size)
		return fail("the range is empty, or reaches past the end of %s at %s", dev->shown,
			    size_exact(size).text);

	range->start = offset / unit * unit;
	range->end = MIN((offset + length + unit - 1) / unit * unit, size);
	return 0;
}
