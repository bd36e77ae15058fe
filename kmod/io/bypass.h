/* SPDX-License-Identifier: GPL-2.0 */
#ifndef RC_IO_BYPASS_H
#define RC_IO_BYPASS_H

#include "request.h"

/* Send all that is left of @request past the cache.  This takes over the walk. */
void rc_write_bypass(struct rc_request *request);

#endif
