/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BENCH_HOST_CALL_H
#define BENCH_HOST_CALL_H

#include <linux/time.h>
#include <linux/unistd.h>

/* This kernel is a process of the host, and exports none of the calls that are needed here. */
static inline long host_call(long number, long first, long second, long third)
{
	asm volatile("syscall" : "+a" (number) : "D" (first), "S" (second), "d" (third)
		     : "rcx", "r11", "memory");
	return number;
}

static inline u64 host_clock(clockid_t clock)
{
	struct __kernel_timespec now = {};

	host_call(__NR_clock_gettime, clock, (long)&now, 0);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

#endif
