// SPDX-License-Identifier: GPL-2.0
/* The pool, lists and hash table of ghosts. */
#include "../sharding.h"
#include "ghosts.h"

static u32 nr_buckets(u32 capacity)
{
	return capacity / 2 + 1;
}

/* The storage needs the alignment of a u64. */
size_t rc_ghosts_size(u32 capacity)
{
	return (capacity + RC_GHOST_LISTS) * sizeof(struct rc_ghost) +
	       nr_buckets(capacity) * sizeof(u32);
}

void rc_ghosts_init(struct rc_ghosts *ghosts, u32 capacity, void *zeroed_storage)
{
	u32 list;

	ghosts->entries = zeroed_storage;
	ghosts->buckets = (u32 *)(ghosts->entries + capacity + RC_GHOST_LISTS);
	ghosts->nr_buckets = nr_buckets(capacity);
	ghosts->capacity = capacity;
	ghosts->next_unused = RC_GHOST_LISTS;
	for (list = 0; list < RC_GHOST_LISTS; list++) {
		ghosts->entries[list].older = list;
		ghosts->entries[list].newer = list;
	}
}

static u32 *bucket_of(struct rc_ghosts *ghosts, u64 key)
{
	return &ghosts->buckets[rc_scale_hash(rc_hash_key(key), ghosts->nr_buckets)];
}

/* Forget @key.  Returns the list that it was in and stores its @value, or returns -1. */
int rc_ghosts_take(struct rc_ghosts *ghosts, u64 key, u32 *value)
{
	struct rc_ghost *entries = ghosts->entries, *previous = NULL, *ghost;
	u32 *bucket = bucket_of(ghosts, key), index = *bucket;

	while (index && entries[index].key != key) {
		previous = &entries[index];
		index = previous->chain;
	}
	if (!index)
		return -1;

	ghost = &entries[index];
	if (previous)
		previous->chain = ghost->chain;
	else
		*bucket = ghost->chain;
	entries[ghost->older].newer = ghost->newer;
	entries[ghost->newer].older = ghost->older;
	ghosts->count[ghost->list]--;
	ghost->chain = ghosts->free;
	ghosts->free = index;

	if (value)
		*value = ghost->value;
	return ghost->list;
}

/* @list is not empty. */
void rc_ghosts_drop_oldest(struct rc_ghosts *ghosts, unsigned int list)
{
	rc_ghosts_take(ghosts, ghosts->entries[ghosts->entries[list].newer].key, NULL);
}

/* @key is no ghost yet.  If the pool is full, the longer list loses its oldest. */
void rc_ghosts_add(struct rc_ghosts *ghosts, u64 key, unsigned int list, u32 value)
{
	struct rc_ghost *entries = ghosts->entries;
	u32 *bucket = bucket_of(ghosts, key), index;

	if (!ghosts->capacity)
		return;
	if (ghosts->count[0] + ghosts->count[1] == ghosts->capacity)
		rc_ghosts_drop_oldest(ghosts, ghosts->count[1] > ghosts->count[0]);

	index = ghosts->free;
	if (index)
		ghosts->free = entries[index].chain;
	else
		index = ghosts->next_unused++;

	entries[index] = (struct rc_ghost) {
		.key = key,
		.older = entries[list].older,
		.newer = list,
		.chain = *bucket,
		.list = list,
		.value = value,
	};
	entries[entries[list].older].newer = index;
	entries[list].older = index;
	*bucket = index;
	ghosts->count[list]++;
}
