// SPDX-License-Identifier: GPL-2.0
/* Set by power.c, and read by every way of a write. */
#include "mode.h"

enum rc_system_state rc_system_state;
