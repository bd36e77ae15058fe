/* SPDX-License-Identifier: GPL-2.0 */
/* A change of several steps is either finished or undone, never cut short. */
#ifndef CTL_SIGNALS_H
#define CTL_SIGNALS_H

#include <stdbool.h>

/* Until the program ends, so that its exit status tells what was done. */
void signals_hold(void);

/* Between two changes: a signal that was held ends the program now. */
void signals_release(void);

/* Whether a held signal asks us to stop. */
bool signals_pending(void);

/* As signals_pending(), and if one does, says that nothing has changed. */
bool signals_interrupted(void);

#endif
