/* SPDX-License-Identifier: GPL-2.0 */
/* As much of the kernel's headers as the code shared with the module uses, for user space. */
#ifndef COMMON_KERNEL_SHIM_H
#define COMMON_KERNEL_SHIM_H

#include <assert.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define u8	uint8_t
#define u16	uint16_t
#define u32	uint32_t
#define u64	uint64_t
#define s16	int16_t
#define s32	int32_t
#define s64	int64_t
#define U16_MAX	UINT16_MAX
#define U32_MAX	UINT32_MAX
#define S64_MAX	INT64_MAX

#define likely(condition)	__builtin_expect(!!(condition), 1)
#define unlikely(condition)	__builtin_expect(!!(condition), 0)

/* The simulator has one thread for each cache. */
#define READ_ONCE(place)		(place)
#define WRITE_ONCE(place, value)	((place) = (value))
/* With one thread there is nothing to order. */
#define smp_store_release(pointer, value) (*(pointer) = (value))

#define ____cacheline_aligned_in_smp
#define noinline

#define BIT(n)		(1UL << (n))
#define BIT_ULL(n)	((u64)1 << (n))
#define ARRAY_SIZE(array) ({ __auto_type a__ = &(array); sizeof(*a__) / sizeof(**a__); })
#define container_of(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))

#define min(a, b) ({ __auto_type a_lo = (a); __auto_type b_lo = (b); a_lo < b_lo ? a_lo : b_lo; })
#define max(a, b) ({ __auto_type a_hi = (a); __auto_type b_hi = (b); a_hi > b_hi ? a_hi : b_hi; })
#define min_t(type, a, b) min((type)(a), (type)(b))
#define max_t(type, a, b) max((type)(a), (type)(b))

static inline int ilog2(u64 value)
{
	return 63 - __builtin_clzll(value);
}

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

static inline u64 div_u64_rem(u64 dividend, u32 divisor, u32 *remainder)
{
	*remainder = dividend % divisor;
	return dividend / divisor;
}

#define GFP_KERNEL	0
#define __GFP_NOWARN	0

static inline void *kvcalloc(size_t count, size_t size, int flags)
{
	return calloc(count, size);
}

static inline void *kvzalloc(size_t size, int flags)
{
	return calloc(1, size);
}

static inline void kvfree(void *memory)
{
	free(memory);
}

#endif
