// SPDX-License-Identifier: GPL-2.0
/* What must hold for every policy, under a seeded mix of everything the core may do. */
#include <kunit/test.h>
#include <linux/prandom.h>

#include "../kmod/policy/evictor.h"

#define NR_KEYS		200
#define NR_STEPS	20000

struct world {
	struct kunit *test;
	const struct rc_policy_ops *ops;
	struct rnd_state random;
	struct rc_evictor evictor;
	u32 generation;
	u32 count;
	bool held[NR_KEYS];
	struct rc_node nodes[NR_KEYS];
};

static u32 below(struct world *world, u32 limit)
{
	return prandom_u32_state(&world->random) % limit;
}

static void let_go(struct world *world, struct rc_node *node, bool evicted)
{
	KUNIT_ASSERT_NOT_NULL(world->test, node);
	KUNIT_ASSERT_TRUE(world->test, world->held[node->key]);
	rc_evictor_remove(&world->evictor, node, evicted);
	world->held[node->key] = false;
	world->count--;
}

/* One victim in four is refused. */
static void evict_down_to(struct world *world, u32 count)
{
	rc_evictor_age(&world->evictor, world->generation);
	while (world->count > count)
		let_go(world, rc_evictor_victim(&world->evictor), below(world, 4));
}

static void access(struct world *world, u64 key)
{
	struct rc_node *node = &world->nodes[key];

	if (world->held[key]) {
		rc_node_reference(node, world->generation);
		rc_evictor_hit(&world->evictor, node);
		return;
	}

	rc_evictor_miss(&world->evictor, key);
	evict_down_to(world, world->evictor.active->capacity - 1);
	memset(node, 0xa5, sizeof(*node));
	node->key = key;
	node->dirty = false;
	rc_node_reset_use(node, world->generation, true);
	rc_evictor_insert(&world->evictor, node);
	world->held[key] = true;
	world->count++;
}

/* Move a switch along, or start one: to another size, and half the time to another policy. */
static void switch_or_migrate(struct world *world)
{
	const struct rc_tuning tuning = { 1 + below(world, RC_MAX_LRU_K_DEPTH), below(world, 20) };
	const struct rc_policy_ops *ops = rc_policy_by_index(below(world, 32)) ?: world->ops;
	u32 capacity = 1 + below(world, NR_KEYS / 2);
	struct rc_policy *next;

	if (world->evictor.retiring) {
		rc_policy_destroy(rc_evictor_migrate(&world->evictor, 16));
		return;
	}

	next = rc_policy_create(ops, capacity, &tuning);
	KUNIT_ASSERT_NOT_NULL(world->test, next);
	if (world->evictor.active)
		evict_down_to(world, capacity);
	rc_evictor_switch(&world->evictor, next);
}

static void step(struct world *world)
{
	u64 key = below(world, 1 + below(world, NR_KEYS));
	u32 choice = below(world, 100);

	if (choice < 2)
		switch_or_migrate(world);
	else if (choice < 4)
		world->generation++;
	else if (choice < 8 && world->held[key])
		let_go(world, &world->nodes[key], false);
	else if (choice < 16 && world->held[key])
		rc_evictor_set_dirty(&world->evictor, &world->nodes[key], choice & 1);
	else
		access(world, key);
}

static void nothing_is_lost_or_evicted_twice(struct kunit *test)
{
	struct world *world = kunit_kzalloc(test, sizeof(*world), GFP_KERNEL);
	struct rc_evictor *evictor = &world->evictor;
	int i;

	KUNIT_ASSERT_NOT_NULL(test, world);
	world->test = test;
	world->ops = test->param_value;
	prandom_seed_state(&world->random, 1 + test->param_index);
	switch_or_migrate(world);

	for (i = 0; i < NR_STEPS; i++) {
		step(world);
		KUNIT_ASSERT_EQ(test, evictor->active->count +
				(evictor->retiring ? evictor->retiring->count : 0), world->count);
	}
	evict_down_to(world, 0);
	KUNIT_EXPECT_NULL(test, rc_evictor_victim(evictor));
	rc_policy_destroy(evictor->retiring);
	rc_policy_destroy(evictor->active);
}

static const void *next_policy(const void *previous, char *description)
{
	const struct rc_policy_ops *ops;
	unsigned int i = 0;

	while (previous && rc_policy_by_index(i++) != previous)
		;
	ops = rc_policy_by_index(i);
	if (ops)
		strscpy(description, ops->name, KUNIT_PARAM_DESC_SIZE);
	return ops;
}

static struct kunit_case evictor_cases[] = {
	KUNIT_CASE_PARAM(nothing_is_lost_or_evicted_twice, next_policy),
	{}
};

static struct kunit_suite evictor_suite = {
	.name = "ramcache-evictor",
	.test_cases = evictor_cases,
};

kunit_test_suite(evictor_suite);
