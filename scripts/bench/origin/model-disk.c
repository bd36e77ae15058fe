// SPDX-License-Identifier: GPL-2.0
/*
 * Disks of 1 TiB that take as long as origin_model.h says.  Like a device with DMA they cost the
 * CPU no copy: they move no data, so a read leaves its buffer as it was.  Only the first few
 * sectors are kept, for bcache's superblock.  This is for throwaway machines.
 *
 * Write "NAME KIND IOPS SERIAL_US" to the parameter "add", and "NAME" to "remove".  IOPS, unless
 * 0, replaces the kind's limit on requests.  SERIAL_US, unless 0, replaces its latency, and
 * makes it take one request at a time.
 */
#include <linux/blk-mq.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <uapi/linux/sched/types.h>

#include "origin_model.h"

/* Timers that wait for the next tick are of no use, as in User-Mode Linux. */
#define POLLED (!IS_ENABLED(CONFIG_HIGH_RES_TIMERS))

struct model_disk {
	struct list_head list;
	struct blk_mq_tag_set tags;
	struct gendisk *disk;
	struct hrtimer timer;
	struct task_struct *poller;
	spinlock_t lock;	/* for the model and the timer */
	struct origin_model model;
	char label[SZ_8K];
};

/* Under the module's parameter lock. */
static LIST_HEAD(disks);

static void transfer_label(struct model_disk *disk, struct request *rq)
{
	u64 offset = blk_rq_pos(rq) << SECTOR_SHIFT;
	struct req_iterator iter;
	struct bio_vec vec;

	rq_for_each_segment(vec, rq, iter) {
		if (offset + vec.bv_len > sizeof(disk->label))
			return;
		if (req_op(rq) == REQ_OP_READ)
			memcpy_to_bvec(&vec, disk->label + offset);
		else
			memcpy_from_bvec(disk->label + offset, &vec);
		offset += vec.bv_len;
	}
}

static void await_next(struct model_disk *disk)
{
	struct origin_request *next = origin_model_next(&disk->model);

	if (next && !POLLED)
		hrtimer_start(&disk->timer, ns_to_ktime(next->ends_at), HRTIMER_MODE_ABS);
}

/* Returns whether any request is left. */
static bool end_due_requests(struct model_disk *disk)
{
	struct origin_request *request, *next;
	u64 now = ktime_get_ns();
	unsigned long flags;
	LIST_HEAD(due);
	bool left;

	spin_lock_irqsave(&disk->lock, flags);
	while ((request = origin_model_next(&disk->model)) && request->ends_at <= now) {
		origin_model_end(&disk->model, request);
		list_add_tail(&request->list, &due);
	}
	left = request;
	await_next(disk);
	spin_unlock_irqrestore(&disk->lock, flags);

	list_for_each_entry_safe(request, next, &due, list)
		blk_mq_complete_request(blk_mq_rq_from_pdu(request));
	return left;
}

static enum hrtimer_restart timer_expired(struct hrtimer *timer)
{
	end_due_requests(container_of(timer, struct model_disk, timer));
	return HRTIMER_NORESTART;
}

/* It takes only the time in which the one CPU would be idle. */
static int poll_disk(void *data)
{
	struct model_disk *disk = data;

	sched_setattr_nocheck(current, &(struct sched_attr) { .sched_policy = SCHED_IDLE });
	while (!kthread_should_stop()) {
		bool left;

		local_bh_disable();
		left = end_due_requests(disk);
		local_bh_enable();
		if (!left) {
			set_current_state(TASK_IDLE);
			if (origin_model_next(&disk->model) || kthread_should_stop())
				__set_current_state(TASK_RUNNING);
		}
		schedule();
	}
	return 0;
}

static blk_status_t queue_request(struct blk_mq_hw_ctx *hctx, const struct blk_mq_queue_data *data)
{
	struct origin_request *request = blk_mq_rq_to_pdu(data->rq);
	struct model_disk *disk = hctx->queue->queuedata;
	struct request *rq = data->rq;
	unsigned long flags;

	if (req_op(rq) != REQ_OP_READ && req_op(rq) != REQ_OP_WRITE)
		return BLK_STS_NOTSUPP;
	blk_mq_start_request(rq);
	request->offset = blk_rq_pos(rq) << SECTOR_SHIFT;
	request->bytes = blk_rq_bytes(rq);
	if (request->offset < sizeof(disk->label))
		transfer_label(disk, rq);

	spin_lock_irqsave(&disk->lock, flags);
	origin_model_submit(&disk->model, request, ktime_get_ns());
	if (origin_model_next(&disk->model) == request)
		await_next(disk);
	spin_unlock_irqrestore(&disk->lock, flags);
	if (POLLED)
		wake_up_process(disk->poller);
	return BLK_STS_OK;
}

static void complete_request(struct request *rq)
{
	blk_mq_end_request(rq, BLK_STS_OK);
}

static const struct blk_mq_ops queue_ops = {
	.queue_rq = queue_request,
	.complete = complete_request,
};

static const struct block_device_operations disk_ops = { .owner = THIS_MODULE };

static struct gendisk *alloc_gendisk(struct model_disk *disk)
{
	unsigned int sectors = disk->model.kind.max_request_bytes >> SECTOR_SHIFT;
#ifdef BLK_FEAT_ROTATIONAL
	struct queue_limits limits = {
		.max_hw_sectors = sectors,
		.max_segments = USHRT_MAX,
		.features = disk->model.kind.seeks ? BLK_FEAT_ROTATIONAL : 0,
	};

	return blk_mq_alloc_disk(&disk->tags, &limits, disk);
#else
	struct gendisk *gendisk = blk_mq_alloc_disk(&disk->tags, disk);

	if (IS_ERR(gendisk))
		return gendisk;
	blk_queue_max_hw_sectors(gendisk->queue, sectors);
	blk_queue_max_segments(gendisk->queue, USHRT_MAX);
	if (!disk->model.kind.seeks)
		blk_queue_flag_set(QUEUE_FLAG_NONROT, gendisk->queue);
	return gendisk;
#endif
}

static int start_clock(struct model_disk *disk)
{
#ifdef HAVE_HRTIMER_SETUP
	hrtimer_setup(&disk->timer, timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(&disk->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	disk->timer.function = timer_expired;
#endif
	if (POLLED)
		disk->poller = kthread_run(poll_disk, disk, "model-disk");
	return PTR_ERR_OR_ZERO(disk->poller);
}

static void stop_clock(struct model_disk *disk)
{
	hrtimer_cancel(&disk->timer);
	if (POLLED)
		kthread_stop(disk->poller);
}

static int create_disk(const char *name, const struct origin_kind *kind)
{
	struct model_disk *disk = kzalloc(sizeof(*disk), GFP_KERNEL);
	int error;

	if (!disk)
		return -ENOMEM;
	spin_lock_init(&disk->lock);
	origin_model_init(&disk->model, kind);
	error = start_clock(disk);
	if (error)
		goto free;

	disk->tags.ops = &queue_ops;
	disk->tags.nr_hw_queues = 1;
	disk->tags.queue_depth = kind->depth;
	disk->tags.numa_node = NUMA_NO_NODE;
	disk->tags.cmd_size = sizeof(struct origin_request);
	/* A slow disk's queue can take longer than the default of 30 s. */
	disk->tags.timeout = 3600 * HZ;
#ifdef HAVE_SHOULD_MERGE
	disk->tags.flags = BLK_MQ_F_SHOULD_MERGE;
#endif
	error = blk_mq_alloc_tag_set(&disk->tags);
	if (error)
		goto stop;

	disk->disk = alloc_gendisk(disk);
	error = PTR_ERR_OR_ZERO(disk->disk);
	if (error)
		goto free_tags;
	disk->disk->fops = &disk_ops;
	disk->disk->flags |= GENHD_FL_NO_PART;
	strscpy(disk->disk->disk_name, name, DISK_NAME_LEN);
	set_capacity(disk->disk, BIT_ULL(ORIGIN_DISK_BITS - SECTOR_SHIFT));
	error = add_disk(disk->disk);
	if (error)
		goto put;
	list_add(&disk->list, &disks);
	return 0;

put:
	put_disk(disk->disk);
free_tags:
	blk_mq_free_tag_set(&disk->tags);
stop:
	stop_clock(disk);
free:
	kfree(disk);
	return error;
}

static void destroy_disk(struct model_disk *disk)
{
	list_del(&disk->list);
	del_gendisk(disk->disk);
	put_disk(disk->disk);
	blk_mq_free_tag_set(&disk->tags);
	stop_clock(disk);
	kfree(disk);
}

static struct model_disk *find_disk(const char *name)
{
	struct model_disk *disk;

	list_for_each_entry(disk, &disks, list)
		if (sysfs_streq(name, disk->disk->disk_name))
			return disk;
	return NULL;
}

static int set_add(const char *text, const struct kernel_param *param)
{
	char name[16], kind_name[16];
	struct origin_kind kind;
	u32 iops, serial_us, i;

	if (sscanf(text, "%15s %15s %u %u", name, kind_name, &iops, &serial_us) != 4 ||
	    serial_us > USEC_PER_SEC)
		return -EINVAL;
	if (find_disk(name))
		return -EEXIST;
	for (i = 0; origin_kind(i) && strcmp(origin_kind(i)->name, kind_name); i++)
		;
	/* The model of a disk has no limit on requests. */
	if (!origin_kind(i) || (iops && origin_kind(i)->seeks))
		return -EINVAL;

	kind = *origin_kind(i);
	if (iops)
		kind.request_ns = NSEC_PER_SEC / iops;
	if (serial_us) {
		kind.latency_ns = serial_us * NSEC_PER_USEC;
		kind.depth = 1;
	}
	return create_disk(name, &kind);
}

static int set_remove(const char *text, const struct kernel_param *param)
{
	struct model_disk *disk = find_disk(text);

	if (!disk)
		return -ENODEV;
	if (disk_openers(disk->disk))
		return -EBUSY;
	destroy_disk(disk);
	return 0;
}

module_param_call(add, set_add, NULL, NULL, 0200);
module_param_call(remove, set_remove, NULL, NULL, 0200);

static void __exit model_disk_exit(void)
{
	while (!list_empty(&disks))
		destroy_disk(list_first_entry(&disks, struct model_disk, list));
}

module_exit(model_disk_exit);
MODULE_DESCRIPTION("Modelled origins for the benchmark of dm-ramcache");
MODULE_LICENSE("GPL");
