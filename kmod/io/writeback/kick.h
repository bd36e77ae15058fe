/* SPDX-License-Identifier: GPL-2.0 */
/* Getting the flusher to run.  Nothing here blocks. */
#ifndef RC_IO_WRITEBACK_KICK_H
#define RC_IO_WRITEBACK_KICK_H

#include "writeback.h"

/* How often to look, while there is dirty data, for some that has expired. */
static inline unsigned long rc_flusher_poll_interval(struct rc_writeback *wb)
{
	return clamp_t(unsigned long, READ_ONCE(wb->expiry) / 8, HZ / 50, HZ);
}

/* At once. */
void rc_flusher_kick(struct rc_writeback *wb);

/* Now and then, for as long as any data is dirty. */
void rc_flusher_start_polling(struct rc_writeback *wb);

#endif
