// SPDX-License-Identifier: GPL-2.0
/* The memory of blocks. */
#include <linux/slab.h>

#include "gate.h"

/*
 * The cache can always do without one more block, so it neither waits for
 * memory nor dips into the reserves.
 */
#define RC_GFP_OPTIONAL (GFP_NOWAIT | __GFP_NOWARN | __GFP_NOMEMALLOC)

/* Type-safe: a lockless reader may look at a block that has been freed or reused. */
static struct kmem_cache *block_slab;

static void construct_block(void *object)
{
	memset(object, 0, sizeof(struct rc_block));
}

int rc_blocks_init(void)
{
	block_slab = kmem_cache_create("dm_ramcache_block", sizeof(struct rc_block),
				       __alignof__(struct rc_block), SLAB_TYPESAFE_BY_RCU,
				       construct_block);
	return block_slab ? 0 : -ENOMEM;
}

void rc_blocks_exit(void)
{
	kmem_cache_destroy(block_slab);
}

/* Does not block. */
struct page *rc_block_alloc_page(struct rc_block *block)
{
	struct page *page = alloc_page(RC_GFP_OPTIONAL | __GFP_HIGHMEM);

	if (page)
		set_page_private(page, (unsigned long)block);
	return page;
}

/* Does not block.  The gate of the new block is closed. */
struct rc_block *rc_block_alloc(void)
{
	struct rc_block *block = kmem_cache_alloc(block_slab, RC_GFP_OPTIONAL);

	if (!block)
		return NULL;

	block->page = rc_block_alloc_page(block);
	if (!block->page) {
		kmem_cache_free(block_slab, block);
		return NULL;
	}
	return block;
}

/* The gate must be closed. */
void rc_block_free(struct rc_block *block)
{
	put_page(block->page);
	kmem_cache_free(block_slab, block);
}
