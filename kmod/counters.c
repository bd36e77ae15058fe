// SPDX-License-Identifier: GPL-2.0
/* Summing and resetting the per-CPU counters. */
#include "counters.h"

int rc_counters_init(struct rc_counters *counters)
{
	spin_lock_init(&counters->lock);
	counters->cpu = alloc_percpu(struct rc_cpu_counters);
	return counters->cpu ? 0 : -ENOMEM;
}

void rc_counters_exit(struct rc_counters *counters)
{
	free_percpu(counters->cpu);
}

u64 rc_counters_total(struct rc_counters *counters, enum rc_counter counter)
{
	u64 sum = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		sum += atomic64_read(&per_cpu_ptr(counters->cpu, cpu)->value[counter]);
	return sum;
}

u64 rc_counters_read(struct rc_counters *counters, enum rc_counter counter)
{
	u64 value;

	lockdep_assert(in_task());
	spin_lock(&counters->lock);
	value = rc_counters_total(counters, counter) - counters->baseline[counter];
	spin_unlock(&counters->lock);
	return value;
}

u64 rc_counters_reads(struct rc_counters *counters)
{
	return rc_counters_total(counters, RC_READ_HITS) +
	       rc_counters_total(counters, RC_READ_MISSES);
}

u64 rc_counters_traffic(struct rc_counters *counters)
{
	return rc_counters_reads(counters) + rc_counters_total(counters, RC_WRITE_HITS) +
	       rc_counters_total(counters, RC_WRITE_MISSES);
}

u64 rc_counters_hits(struct rc_counters *counters)
{
	return rc_counters_total(counters, RC_READ_HITS) +
	       rc_counters_total(counters, RC_WRITE_HITS);
}

void rc_counters_reset(struct rc_counters *counters)
{
	int counter, cpu;

	lockdep_assert(in_task());
	spin_lock(&counters->lock);
	for (counter = 0; counter < RC_NR_COUNTERS; counter++)
		counters->baseline[counter] = rc_counters_total(counters, counter);
	spin_unlock(&counters->lock);

	/* Time the very next requests, so that even a short run has latencies. */
	for_each_possible_cpu(cpu) {
		WRITE_ONCE(per_cpu_ptr(counters->cpu, cpu)->reads_until_timed, 0);
		WRITE_ONCE(per_cpu_ptr(counters->cpu, cpu)->misses_until_timed, 0);
	}
}
