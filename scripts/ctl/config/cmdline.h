/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's command line. */
#ifndef CTL_CMDLINE_H
#define CTL_CMDLINE_H

#include "lib/diagnostic.h"

/* What follows the last word that begins with @prefix, such as "root="; empty if none does. */
struct text cmdline_value(const char *prefix);

/* With ramcache=off, nothing of ramcachetab is hidden or started unasked. */
bool cmdline_disables_caches(void);

#endif
