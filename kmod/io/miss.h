/* SPDX-License-Identifier: GPL-2.0 */
/* Serving the part of a read that the hit path has left. */
#ifndef RC_IO_MISS_H
#define RC_IO_MISS_H

#include "request.h"

/* Walk @request, which read.c has planned, widened by so many blocks @before it. */
void rc_miss_start(struct rc_request *request, u32 before);

#endif
