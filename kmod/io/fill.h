/* SPDX-License-Identifier: GPL-2.0 */
/* Reading from the origin into blocks. */
#ifndef RC_IO_FILL_H
#define RC_IO_FILL_H

#include "transfer.h"

/* A run of missing sectors in a block that has been marked RC_FILLING. */
struct rc_fill {
	struct page *page;
	sector_t start;
	unsigned int sectors;
};

bool rc_fill_begin(struct rc_io *io, struct rc_slot *slot, unsigned int sector,
		   enum rc_reason reason, struct rc_fill *fill);
bool rc_fill_gather(struct rc_request *request, const struct rc_fill *fill);
void rc_fill_end(struct rc_io *io, struct page *page, rc_mask_t filled);

#endif
