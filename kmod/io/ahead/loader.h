/* SPDX-License-Identifier: GPL-2.0 */
/* Filling blocks that no caller waits for. */
#ifndef RC_IO_AHEAD_LOADER_H
#define RC_IO_AHEAD_LOADER_H

#include "../fill.h"

struct rc_loader {
	struct rc_io *io;
	enum rc_reason reason;
	int filler;
	blk_opf_t opf;
	u32 bridge;		/* the most cached blocks to read across */
	void (*finish)(struct rc_transfer *transfer);
	void (*submit)(struct rc_loader *loader, struct rc_transfer *transfer);
	void *context;		/* for submit() */
};

/* Start filling the absent blocks from @key up to @end, and return how many they are. */
u32 rc_load_absent(struct rc_loader *loader, u64 key, u64 end);

#endif
