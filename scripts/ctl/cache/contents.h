/* SPDX-License-Identifier: GPL-2.0 */
/* Which blocks a running cache holds whole, and how hot they are. */
#ifndef CTL_CONTENTS_H
#define CTL_CONTENTS_H

#include "dev/blockdev.h"

struct cached_block {
	__u64 number : 53;
	__u64 heat : 11;
};

/* The caller frees @item. */
struct contents {
	struct cached_block *item;
	size_t count, allocated;
};

/* Fails, saying that it cannot do @what, if the module is too old to list, warm and grow. */
int contents_check_support(const struct blockdev *cache, const char *what);

/* In ascending order, each once. Under load some may be missed. */
int contents_fetch(struct contents *contents, const struct blockdev *cache);

/* Blocks of one heat still ascend. */
void contents_sort_hottest_first(struct contents *contents);

#endif
