/* SPDX-License-Identifier: GPL-2.0 */
/* Per-CPU event counters.  Any layer may count, from any context. */
#ifndef RC_COUNTERS_H
#define RC_COUNTERS_H

#include <linux/atomic.h>
#include <linux/percpu.h>
#include <linux/spinlock.h>

/* Every block that is asked for has exactly one of these outcomes. */
enum rc_outcome { RC_HIT, RC_MISS, RC_BYPASS, RC_NR_OUTCOMES };

enum rc_counter {
	RC_READ_HITS,
	RC_READ_MISSES,
	RC_READ_BYPASSED,
	RC_WRITE_HITS,
	RC_WRITE_MISSES,
	RC_WRITE_BYPASSED,
	RC_EVICTIONS,
	RC_WRITTEN_BACK,
	RC_READAHEAD_BLOCKS,
	RC_READAHEAD_HITS,
	RC_RECLAIMED_BLOCKS,
	RC_ORIGIN_ERRORS,
	RC_POLICY_SWITCHES,
	RC_TIMED_HITS,
	RC_TIMED_HIT_NS,
	RC_TIMED_MISSES,
	RC_TIMED_MISS_NS,
	RC_READS_AT_ONCE,
	RC_READS_WAITED,
	RC_PREFETCH_BLOCKS,
	RC_PREFETCH_HITS,
	RC_COMPRESSED_HITS,
	RC_DECOMPRESSION_ERRORS,
	RC_NR_COUNTERS
};

struct rc_cpu_counters {
	int reads_until_timed;
	int misses_until_timed;
	u32 unadmitted, hits_at_admission, had_hits;	/* see io/admission.c */
	atomic64_t value[RC_NR_COUNTERS];
};

/* The per-CPU values only ever grow; a reset moves the baseline. */
struct rc_counters {
	struct rc_cpu_counters __percpu *cpu;
	spinlock_t lock;	/* protects baseline; process context only */
	u64 baseline[RC_NR_COUNTERS];
};

static inline void rc_count(struct rc_counters *counters, enum rc_counter counter, u64 amount)
{
	/* A 32-bit CPU adds in two halves, and a reader between them would be 2^32 off. */
	if (BITS_PER_LONG == 64)
		this_cpu_add(counters->cpu->value[counter].counter, amount);
	else
		atomic64_add(amount, &raw_cpu_ptr(counters->cpu)->value[counter]);
}

/* May block.  Returns 0 or -ENOMEM; call rc_counters_exit() either way. */
int rc_counters_init(struct rc_counters *counters);
void rc_counters_exit(struct rc_counters *counters);

/* The count since the last reset.  Process context. */
u64 rc_counters_read(struct rc_counters *counters, enum rc_counter counter);

/* The count since the cache was made.  Safe in any context. */
u64 rc_counters_total(struct rc_counters *counters, enum rc_counter counter);

/* Blocks that have ever been read through the cache.  Safe in any context. */
u64 rc_counters_reads(struct rc_counters *counters);

/* Blocks that have ever been read or written through it.  Safe in any context. */
u64 rc_counters_traffic(struct rc_counters *counters);

/* Blocks that have ever been hit, by reads or writes.  Safe in any context. */
u64 rc_counters_hits(struct rc_counters *counters);

/* Process context. */
void rc_counters_reset(struct rc_counters *counters);

#endif
