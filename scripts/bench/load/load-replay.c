// SPDX-License-Identifier: GPL-2.0
/*
 * Sends a workload in User-Mode Linux, with a kernel thread for each stream, and one request
 * at a time in each.  Write "DEVICE FILE" to the parameter "job".  It then holds the number of
 * requests that succeeded, the CPU time taken, and the host's monotonic time at the start and
 * the end, in nanoseconds.
 */
#include <linux/blkdev.h>
#include <linux/file.h>
#include <linux/kernel_read_file.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

#include "host_call.h"
#include "workload_file.h"

struct reader {
	const struct workload_stream *stream;
	struct block_device *bdev;
	struct task_struct *task;
	struct completion ended;
	void *buffer;
	u32 sent;
};

/* The module's parameter lock covers all of these. */
static struct reader readers[WORKLOAD_MAX_STREAMS];
static u64 sent, cpu_time, start_time, end_time;

static int send(struct reader *reader, const struct workload_request *request)
{
	struct bio *bio;
	u32 done;
	int error;

	if (request->bytes > reader->stream->largest || request->op > WORKLOAD_WRITE)
		return -EINVAL;
	bio = bio_alloc(reader->bdev, DIV_ROUND_UP(request->bytes, PAGE_SIZE),
			request->op == WORKLOAD_READ ? REQ_OP_READ : REQ_OP_WRITE, GFP_KERNEL);
	bio->bi_iter.bi_sector = request->offset >> SECTOR_SHIFT;
	for (done = 0; done < request->bytes; done += PAGE_SIZE)
		__bio_add_page(bio, virt_to_page(reader->buffer + done),
			       min_t(u32, request->bytes - done, PAGE_SIZE), 0);
	error = submit_bio_wait(bio);
	bio_put(bio);
	return error;
}

static int run_reader(void *data)
{
	struct reader *reader = data;

	while (reader->sent < reader->stream->count &&
	       !send(reader, &reader->stream->requests[reader->sent])) {
		reader->sent++;
		cond_resched();
	}
	kthread_complete_and_exit(&reader->ended, 0);
}

static int prepare(struct reader *reader, const struct workload_stream *stream,
		   struct block_device *bdev)
{
	if (!stream || stream->depth > 1 || stream->background)
		return -EINVAL;
	*reader = (struct reader) { .stream = stream, .bdev = bdev };
	init_completion(&reader->ended);
	reader->buffer = alloc_pages_exact(stream->largest, GFP_KERNEL | __GFP_ZERO);
	if (!reader->buffer)
		return -ENOMEM;
	reader->task = kthread_create(run_reader, reader, "reader");
	if (IS_ERR(reader->task))
		free_pages_exact(reader->buffer, stream->largest);
	return PTR_ERR_OR_ZERO(reader->task);
}

static void run_readers(u32 count)
{
	u32 i;

	sent = 0;
	start_time = host_clock(CLOCK_MONOTONIC);
	cpu_time = host_clock(CLOCK_THREAD_CPUTIME_ID);
	for (i = 0; i < count; i++)
		wake_up_process(readers[i].task);
	for (i = 0; i < count; i++) {
		wait_for_completion(&readers[i].ended);
		sent += readers[i].sent;
	}
	cpu_time = host_clock(CLOCK_THREAD_CPUTIME_ID) - cpu_time;
	end_time = host_clock(CLOCK_MONOTONIC);
}

static int run_workload(struct block_device *bdev, const void *workload, size_t size)
{
	size_t offset = 0;
	u32 count, i;
	int error = 0;

	for (count = 0; offset < size; count++) {
		error = count == WORKLOAD_MAX_STREAMS ? -E2BIG :
			prepare(&readers[count], workload_next(workload, size, &offset), bdev);
		if (error)
			break;
	}
	if (!error)
		run_readers(count);
	for (i = 0; i < count; i++) {
		if (error)
			kthread_stop(readers[i].task);
		free_pages_exact(readers[i].buffer, readers[i].stream->largest);
	}
	return error;
}

static int set_job(const char *text, const struct kernel_param *param)
{
	char device[64], path[64];
	void *workload = NULL;
	struct file *file;
	ssize_t size;
	int error;

	if (sscanf(text, "%63s %63s", device, path) != 2)
		return -EINVAL;
	size = kernel_read_file_from_path(path, 0, &workload, INT_MAX, NULL, READING_UNKNOWN);
	if (size < 0)
		return size;
	file = bdev_file_open_by_path(device, BLK_OPEN_READ | BLK_OPEN_WRITE, NULL, NULL);
	error = PTR_ERR_OR_ZERO(file);
	if (!error) {
		error = run_workload(file_bdev(file), workload, size);
		fput(file);
	}
	vfree(workload);
	return error;
}

static int get_outcome(char *text, const struct kernel_param *param)
{
	return sysfs_emit(text, "%llu %llu %llu %llu\n", sent, cpu_time, start_time, end_time);
}

module_param_call(job, set_job, get_outcome, NULL, 0600);
MODULE_DESCRIPTION("Workload replay for the native benchmark of dm-ramcache");
MODULE_LICENSE("GPL");
