/* SPDX-License-Identifier: GPL-2.0 */
/* Getting the flusher to run.  Neither blocks. */
#ifndef RC_IO_WRITEBACK_KICK_H
#define RC_IO_WRITEBACK_KICK_H

#include "writeback.h"

/* At once. */
void rc_flusher_kick(struct rc_writeback *wb);

/* Now and then, for as long as any data is dirty. */
void rc_flusher_start_polling(struct rc_writeback *wb);

#endif
