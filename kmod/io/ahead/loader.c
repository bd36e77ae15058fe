// SPDX-License-Identifier: GPL-2.0
/* Filling blocks that no caller waits for. */
#include "loader.h"

u32 rc_load_absent(struct rc_loader *loader, u64 key, u64 end)
{
	struct rc_io *io = loader->io;
	/* The block layer fails a REQ_NOWAIT bio rather than split it. */
	u32 longest = loader->opf & REQ_NOWAIT ? io->origin.meter.max_blocks : BIO_MAX_VECS;
	struct rc_transfer *transfer = NULL;
	struct rc_fill fill;
	u32 loaded = 0;

	for (; key < end; key++) {
		if (!rc_fill_begin_absent(io, key, loader->reason, loader->filler, &fill))
			continue;

		if (!transfer || key - rc_key_of(transfer->start) >= longest ||
		    !rc_fill_append(transfer, &fill, loader->bridge)) {
			if (transfer)
				loader->submit(loader, transfer);
			transfer = rc_transfer_alloc(&io->origin, loader->opf, fill.start,
						     end - key, loader->finish);
			if (!transfer) {
				rc_fill_end(io, fill.page, 0);
				break;
			}
			rc_transfer_add(transfer, fill.page, fill.sectors);
		}
		loaded++;
	}
	if (transfer)
		loader->submit(loader, transfer);
	return loaded;
}
