/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every difference between the supported kernels.
 *
 * Kbuild reads the "probe:" lines below.  If the header named there mentions
 * the word after it, HAVE_<word> is defined.
 */
#ifndef RC_COMPAT_H
#define RC_COMPAT_H

#include <linux/timer.h>

/* probe: linux/timer.h timer_delete_sync */
#ifndef HAVE_timer_delete_sync
#define timer_delete_sync del_timer_sync
#endif

#endif
