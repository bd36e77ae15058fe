// SPDX-License-Identifier: GPL-2.0
/*
 * Low block numbers, which are all that most traces have, get a plain bitmap.
 * For the rest, a hash table has a bitmap for each group of 64 neighbours.  Each
 * time that it fills and cannot grow, half of the groups are dropped for good,
 * chosen by their hash, and the others count double.
 */
#include "distinct.h"

#define GROUP_SHIFT	6
#define LOW_GROUPS	BIT(18)
#define FIRST_SLOT_BITS	10
#define MAX_SLOT_BITS	16
/* Blocks between two checks for room. */
#define STEP		256

struct group {
	u64 hash;	/* no two groups have the same */
	u64 blocks;	/* 0 in a free slot */
};

struct distinct {
	unsigned int slot_bits;	/* it starts small, to stay in the CPU's cache */
	unsigned int halvings;
	size_t nr_groups;
	u64 low_bound;		/* no group in low[] is above it */
	u64 low[LOW_GROUPS];
	struct group slots[BIT(MAX_SLOT_BITS)];
	struct group kept[BIT(MAX_SLOT_BITS) / 2 + STEP];	/* while the table is rebuilt */
};

struct distinct *distinct_create(void)
{
	struct distinct *distinct = calloc(1, sizeof(*distinct));

	if (distinct)
		distinct->slot_bits = FIRST_SLOT_BITS;
	return distinct;
}

/* Each step can be undone.  One product alone would keep or drop whole strides. */
static u64 hash_group(u64 number)
{
	number *= 0x9e3779b97f4a7c15ULL;
	number = (number ^ number >> 32) * 0xd6e8feb86659fd93ULL;
	return number ^ number >> 32;
}

static bool is_sampled(const struct distinct *distinct, u64 hash)
{
	return !(hash & (BIT_ULL(distinct->halvings) - 1));
}

static struct group *find_slot(struct distinct *distinct, u64 hash)
{
	size_t i = hash >> (64 - distinct->slot_bits);

	while (distinct->slots[i].hash != hash && distinct->slots[i].blocks)
		i = (i + 1) & (BIT(distinct->slot_bits) - 1);
	return &distinct->slots[i];
}

static void make_room(struct distinct *distinct)
{
	size_t slots = BIT(distinct->slot_bits), count = 0;

	if (distinct->slot_bits < MAX_SLOT_BITS)
		distinct->slot_bits += 2;
	else
		distinct->halvings++;

	for (size_t i = 0; i < slots; i++)
		if (distinct->slots[i].blocks && is_sampled(distinct, distinct->slots[i].hash))
			distinct->kept[count++] = distinct->slots[i];
	memset(distinct->slots, 0, BIT(distinct->slot_bits) * sizeof(*distinct->slots));
	distinct->nr_groups = count;
	while (count--)
		*find_slot(distinct, distinct->kept[count].hash) = distinct->kept[count];
}

static void insert(struct distinct *distinct, struct group group)
{
	struct group *slot = find_slot(distinct, group.hash);

	distinct->nr_groups += !slot->blocks;
	*slot = (struct group) { group.hash, slot->blocks | group.blocks };
}

/* Marks the low blocks, and lists the others' groups that have not been dropped. */
static size_t gather(struct distinct *distinct, const u64 *blocks, size_t count,
		     struct group *groups)
{
	const u64 *end = blocks + count;
	u64 low_bound = 0;
	size_t used = 0;

	while (blocks < end) {
		u64 number = *blocks >> GROUP_SHIFT, bits = BIT_ULL(*blocks++ % 64), hash;

		if (number < LOW_GROUPS) {
			distinct->low[number] |= bits;
			low_bound |= number;
			continue;
		}
		while (blocks < end && *blocks >> GROUP_SHIFT == number)
			bits |= BIT_ULL(*blocks++ % 64);
		hash = hash_group(number);
		/* Without a branch, which would often be mispredicted. */
		groups[used] = (struct group) { hash, bits };
		used += is_sampled(distinct, hash);
	}
	distinct->low_bound |= low_bound;
	return used;
}

void distinct_add(struct distinct *distinct, const u64 *blocks, size_t count)
{
	struct group groups[STEP];

	for (size_t done = 0; done < count; done += STEP) {
		size_t used = gather(distinct, blocks + done, min(count - done, STEP), groups);

		for (size_t i = 0; i < used; i++)
			insert(distinct, groups[i]);
		while (distinct->nr_groups > BIT(distinct->slot_bits) / 2)
			make_room(distinct);
	}
}

u64 distinct_count(const struct distinct *distinct)
{
	u64 count = 0;

	for (size_t i = 0; i < BIT(distinct->slot_bits); i++)
		count += __builtin_popcountll(distinct->slots[i].blocks);
	count <<= distinct->halvings;
	for (size_t i = 0; i <= distinct->low_bound; i++)
		if (distinct->low[i])
			count += __builtin_popcountll(distinct->low[i]);
	return count;
}

bool distinct_is_exact(const struct distinct *distinct)
{
	return !distinct->halvings;
}
