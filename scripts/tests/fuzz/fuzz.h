/* SPDX-License-Identifier: GPL-2.0 */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include <assert.h>
#include <stddef.h>

/* What libFuzzer calls with each input.  Returns 0. */
int fuzz_one(const char *data, size_t size) asm("LLVMFuzzerTestOneInput");

#endif
