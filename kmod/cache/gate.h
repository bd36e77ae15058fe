/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The gate lets a hit copy from a block with no lock and no reference count.
 *
 * A reader names the block in a per-CPU hazard pointer, then checks
 * that the gate is open.  Whoever wants to change or reuse the page closes the
 * gate, then waits until no pointer names the block.  With a full barrier between
 * the two steps on both sides, at least one of them sees the other.  Readers
 * run with interrupts off, so the wait lasts for one page copy at most.  It is
 * made under the shard's lock, which a completion on the reader's CPU may want.
 *
 * Waiting for an RCU grace period instead would keep evicted pages out of use
 * for milliseconds.  Checking a sequence count after the copy would show the
 * caller, for a moment, the data of some other block.
 *
 * A reader also leaves the bit of its class of CPUs in the gate, unless that is
 * there already.  Only those CPUs' pointers need be searched, and most blocks
 * that are evicted were read on few, or never.
 */
#ifndef RC_CACHE_GATE_H
#define RC_CACHE_GATE_H

#include <linux/irqflags.h>
#include <linux/percpu.h>

#include "block.h"

#define RC_GATE_OPEN		1
#define RC_GATE_CLASSES		30
#define RC_GATE_CLASS(cpu)	(2 << (cpu) % RC_GATE_CLASSES)

struct rc_gate_reader {
	struct rc_block *block;	/* the hazard pointer */
	int bits;		/* that it needs to find in a gate */
};

DECLARE_PER_CPU(struct rc_gate_reader, rc_gate_reader);

/* Once, before any gate is used. */
void rc_gates_init(void);

bool rc_gate_add_class(struct rc_block *block, int bits);
void rc_gate_wait_for_readers(struct rc_block *block, int gate);

static inline void rc_gate_leave(void)
{
	/* The copy is over before rc_gate_wait_for_readers() sees NULL. */
	smp_store_release(this_cpu_ptr(&rc_gate_reader.block), NULL);
	local_irq_enable();
}

/*
 * On success @block is wholly valid, is block @key, and stays so until
 * rc_gate_leave().  Under rcu_read_lock(), with interrupts on.
 */
static __always_inline bool rc_gate_enter(struct rc_block *block, u64 key)
{
	int bits;

	lockdep_assert(rcu_read_lock_held());
	lockdep_assert_irqs_enabled();
	local_irq_disable();
	this_cpu_write(rc_gate_reader.block, block);
	/* Pairs with the exchange in rc_gate_close(). */
	smp_mb();

	bits = this_cpu_read(rc_gate_reader.bits);
	if ((likely((atomic_read_acquire(&block->gate) & bits) == bits) ||
	     rc_gate_add_class(block, bits)) && likely(READ_ONCE(block->node.key) == key))
		return true;

	rc_gate_leave();
	return false;
}

/* The rest need the shard's lock.  Readers do not change a gate that is not open. */
static inline void rc_gate_open(struct rc_block *block)
{
	int gate = atomic_read(&block->gate);

	if (!(gate & RC_GATE_OPEN))
		atomic_set_release(&block->gate, gate | RC_GATE_OPEN);
}

/* Has the block had a lockless hit since its gate was last closed? */
static inline bool rc_gate_was_entered(struct rc_block *block)
{
	return atomic_read(&block->gate) > RC_GATE_OPEN;
}

/* Admit no more readers, but leave the wait for those inside to rc_gate_close(). */
static inline void rc_gate_shut(struct rc_block *block)
{
	atomic_andnot(RC_GATE_OPEN, &block->gate);
}

static inline void rc_gate_close(struct rc_block *block)
{
	int gate;

	if (atomic_read(&block->gate) <= 0)
		return;

	gate = atomic_xchg(&block->gate, 0);
	if (gate & ~RC_GATE_OPEN)
		rc_gate_wait_for_readers(block, gate);
}

/*
 * A block that is being filled has its gate closed, and the word tells for whom that is.
 * The values are negative and even, so that a reader finds no open gate in them.
 */
static inline void rc_block_set_filler(struct rc_block *block, int filler)
{
	atomic_set(&block->filler, -2 * filler);
}

static inline int rc_block_filler(struct rc_block *block)
{
	return atomic_read(&block->filler) / -2;
}

#endif
