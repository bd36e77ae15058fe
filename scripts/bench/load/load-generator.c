// SPDX-License-Identifier: GPL-2.0
/*
 * Submits bios one at a time in User-Mode Linux, where system calls are too slow for fio.
 *
 * Write "DEVICE read|write|discard random|sequential SIZE START SPAN COUNT", in bytes, to the
 * parameter "job".  The device "memory" is the machine's own page frames, read by a bare copy.
 * The parameter then holds the CPU time taken and the host's monotonic time at the start and
 * the end, in nanoseconds.
 */
#include <linux/blkdev.h>
#include <linux/file.h>
#include <linux/mm.h>
#include <linux/mman.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/sizes.h>

#include "host_call.h"

#define BUFFER_SIZE SZ_1M

struct job {
	struct block_device *bdev;	/* NULL for the bare copy */
	enum req_op op;
	bool random;
	u32 size;
	u64 start;
	u64 span;
	u32 count;
};

static bool huge_pages = true;
module_param(huge_pages, bool, 0400);

/* How much of the machine's memory the host holds in huge pages. */
static unsigned long huge_bytes;
module_param(huge_bytes, ulong, 0400);

/* The module's parameter lock covers all of these. */
static void *buffer;
static struct bio_vec vecs[BUFFER_SIZE / PAGE_SIZE];
static struct rnd_state random_state;
static u64 cpu_time, start_time, end_time;

/* The kernel's image, which has holes, lies below this. */
static void *first_frame(void)
{
	return high_memory - totalram_pages() * PAGE_SIZE;
}

static void copy_frames(u64 offset, u32 size)
{
	const void *from = first_frame() + offset;
	u32 done;

	for (done = 0; done < size; done += PAGE_SIZE)
		memcpy(buffer + done, from + done, PAGE_SIZE);
}

static int submit(const struct job *job, u64 offset)
{
	struct bio bio;
	u32 done;
	int error;

	bio_init(&bio, job->bdev, vecs, ARRAY_SIZE(vecs), job->op);
	bio.bi_iter.bi_sector = offset >> SECTOR_SHIFT;
	if (job->op == REQ_OP_DISCARD)
		bio.bi_iter.bi_size = job->size;
	else
		for (done = 0; done < job->size; done += PAGE_SIZE)
			__bio_add_page(&bio, virt_to_page(buffer + done), PAGE_SIZE, 0);
	error = submit_bio_wait(&bio);
	bio_uninit(&bio);
	return error;
}

static int run_job(const struct job *job)
{
	u32 places = job->span / job->size, i;
	int error = 0;

	/* Reads leave zeroes, which a cache might store more cheaply. */
	if (job->op == REQ_OP_WRITE)
		prandom_bytes_state(&random_state, buffer, job->size);

	start_time = host_clock(CLOCK_MONOTONIC);
	cpu_time = host_clock(CLOCK_THREAD_CPUTIME_ID);
	for (i = 0; i < job->count && !error; i++) {
		u64 place = job->random ?
			reciprocal_scale(prandom_u32_state(&random_state), places) : i % places;
		u64 offset = job->start + place * job->size;

		if (job->bdev)
			error = submit(job, offset);
		else
			copy_frames(offset, job->size);
		/* Work that a device defers is part of its cost. */
		cond_resched();
	}
	cpu_time = host_clock(CLOCK_THREAD_CPUTIME_ID) - cpu_time;
	end_time = host_clock(CLOCK_MONOTONIC);
	return error;
}

static int run_on_memory(const struct job *job)
{
	u64 size = totalram_pages() * PAGE_SIZE;

	if (job->op != REQ_OP_READ)
		return -EROFS;
	if (job->start > size || job->span > size - job->start)
		return -ERANGE;
	return run_job(job);
}

static int run_on_device(struct job *job, const char *path)
{
	struct file *file;
	int error;

	file = bdev_file_open_by_path(path, BLK_OPEN_READ | BLK_OPEN_WRITE, NULL, NULL);
	if (IS_ERR(file))
		return PTR_ERR(file);
	job->bdev = file_bdev(file);
	error = run_job(job);
	fput(file);
	return error;
}

static int set_job(const char *text, const struct kernel_param *param)
{
	char path[64], op[16], order[16];
	struct job job = {};

	if (sscanf(text, "%63s %15s %15s %u %llu %llu %u", path, op, order,
		   &job.size, &job.start, &job.span, &job.count) != 7)
		return -EINVAL;

	if (!strcmp(op, "read"))
		job.op = REQ_OP_READ;
	else if (!strcmp(op, "write"))
		job.op = REQ_OP_WRITE;
	else if (!strcmp(op, "discard"))
		job.op = REQ_OP_DISCARD;
	else
		return -EINVAL;

	job.random = !strcmp(order, "random");
	if (!job.random && strcmp(order, "sequential"))
		return -EINVAL;
	if (!job.size || !PAGE_ALIGNED(job.size) || job.span < job.size ||
	    job.span / job.size > U32_MAX || (job.op != REQ_OP_DISCARD && job.size > BUFFER_SIZE))
		return -EINVAL;
	/* Given to insmod, a job would come before the buffer. */
	if (!buffer)
		return -EAGAIN;

	return strcmp(path, "memory") ? run_on_device(&job, path) : run_on_memory(&job);
}

static int get_times(char *text, const struct kernel_param *param)
{
	return sysfs_emit(text, "%llu %llu %llu\n", cpu_time, start_time, end_time);
}

static const struct kernel_param_ops job_ops = { .set = set_job, .get = get_times };
module_param_cb(job, &job_ops, NULL, 0600);

/*
 * The host provides a page at its first use, which must not fall into a job.  A real kernel
 * maps its memory with huge pages, so ask for those; the host needs one page to start from.
 */
static void __init populate_memory(void)
{
	char *frame, *end = high_memory;

	for (frame = PTR_ALIGN(first_frame(), SZ_2M); frame + SZ_2M <= end; frame += SZ_2M) {
		READ_ONCE(*frame);
		if (huge_pages && !host_call(__NR_madvise, (long)frame, SZ_2M, MADV_COLLAPSE))
			huge_bytes += SZ_2M;
	}
	for (frame = first_frame(); frame < end; frame += PAGE_SIZE)
		READ_ONCE(*frame);
}

static int __init load_generator_init(void)
{
	populate_memory();
	prandom_seed_state(&random_state, 1);
	buffer = alloc_pages_exact(BUFFER_SIZE, GFP_KERNEL | __GFP_ZERO);
	return buffer ? 0 : -ENOMEM;
}

static void __exit load_generator_exit(void)
{
	free_pages_exact(buffer, BUFFER_SIZE);
}

module_init(load_generator_init);
module_exit(load_generator_exit);
MODULE_DESCRIPTION("Load generator for the native benchmark of dm-ramcache");
MODULE_LICENSE("GPL");
