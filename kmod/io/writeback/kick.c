// SPDX-License-Identifier: GPL-2.0
/* Getting the flusher to run. */
#include "kick.h"

void rc_flusher_kick(struct rc_writeback *wb)
{
	/* Pairs with run_flusher().  Many writers come here, and must only read the flag. */
	smp_mb();
	if (test_bit(RC_WB_KICKED, &wb->flags) || test_and_set_bit(RC_WB_KICKED, &wb->flags))
		return;

	mod_delayed_work(wb->wq, &wb->work, 0);
	wake_up_all(&wb->progress);
}

void rc_flusher_start_polling(struct rc_writeback *wb)
{
	queue_delayed_work(wb->wq, &wb->work, rc_flusher_poll_interval(wb));
}

void rc_writeback_queue_flush(struct rc_writeback *wb, struct rc_flush *flush)
{
	spin_lock_irq(&wb->lock);
	list_add_tail(&flush->list, &wb->flushes);
	spin_unlock_irq(&wb->lock);

	rc_flusher_kick(wb);
	wake_up_all(&wb->progress);
}

void rc_writeback_low_memory(struct rc_writeback *wb)
{
	set_bit(RC_WB_LOW_MEMORY, &wb->flags);
	rc_flusher_kick(wb);
}
