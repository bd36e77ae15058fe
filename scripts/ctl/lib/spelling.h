/* SPDX-License-Identifier: GPL-2.0 */
/* Guessing which word was meant. */
#ifndef CTL_SPELLING_H
#define CTL_SPELLING_H

#include "lib/diagnostic.h"

/*
 * The end of an error message that names the choice nearest to @word, or nothing
 * if none is near. @choice gives the choices, and NULL after the last.
 */
struct text suggest(const char *word, const char *(*choice)(unsigned int index));

#endif
