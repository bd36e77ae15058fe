/* SPDX-License-Identifier: GPL-2.0 */
/* What the name of a column says: "Offset (KiB)", "nr_sectors", "startLBA". */
#ifndef SIM_COLUMN_H
#define SIM_COLUMN_H

#include "trace/read/accesses.h"
#include "trace/read/operation.h"

/* Units are in bytes, but for this one, which is whatever --block-size says. */
#define UNIT_BLOCK	UINT64_MAX

enum role {
	ROLE_UNKNOWN, ROLE_IGNORED, ROLE_OPERATION, ROLE_VOLUME, ROLE_OFFSET, ROLE_LENGTH, ROLE_END,
};

struct column {
	struct span name;
	enum role role;
	u64 unit;		/* 0 if the name has none */
	u64 place;		/* the unit that "block" or "sector" in it has by itself */
	enum coding coding;	/* for names like "is_write" */
	bool hex;
	bool counts;		/* a length in the unit of the offsets */
	bool weak;		/* a length only if no other column is one */
	bool doubtful;		/* the name has unknown words too */
	bool vague;		/* it has only those and a unit, so may be an offset */
};

struct column parse_column(struct span name);

/* "sectors", "[KiB]", "4K" or "512".  Returns 0 for anything else. */
u64 parse_unit(struct span text);

#endif
