// SPDX-License-Identifier: GPL-2.0
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

#include "../kmod/store/compressor.h"
#include "rig.h"

#define RIG_PATIENCE_MS	10000
#define RIG_SKEW	100

void origin_execute(struct rig *rig, struct bio *bio)
{
	u8 *data = rig->data + (bio->bi_iter.bi_sector << SECTOR_SHIFT);
	struct bvec_iter iter;
	struct bio_vec segment;

	if (!bio_has_data(bio)) {
		memset(data, 0, bio->bi_iter.bi_size);
		return;
	}
	bio_for_each_segment(segment, bio, iter) {
		if (bio_op(bio) == REQ_OP_READ)
			memcpy_to_bvec(&segment, data);
		else
			memcpy_from_bvec(data, &segment);
		data += segment.bv_len;
	}
}

static bool meets_bad_sector(struct rig *rig, struct bio *bio)
{
	if (bio_op(bio) != REQ_OP_WRITE || bio->bi_iter.bi_sector >= READ_ONCE(rig->bad_end) ||
	    bio_end_sector(bio) <= rig->bad_start)
		return false;

	if (rig->fails_slowly)
		WRITE_ONCE(rig->io.writeback.last_success, jiffies - 60 * HZ);
	return true;
}

void origin_finish(struct rig *rig, struct bio *bio)
{
	bio->bi_status = meets_bad_sector(rig, bio) ? BLK_STS_MEDIUM : READ_ONCE(rig->status);
	if (!bio->bi_status && bio->bi_opf & REQ_PREFLUSH)
		bio->bi_status = READ_ONCE(rig->flush_status);
	if (!bio->bi_status)
		origin_execute(rig, bio);
	bio_endio(bio);
}

static void origin_submit(struct bio *bio)
{
	struct rig *rig = bio->bi_bdev->bd_disk->private_data;
	bool holding;

	spin_lock(&rig->lock);
	if (bio->bi_opf & REQ_PREFLUSH)
		rig->flushes++;
	else if (bio_op(bio) == REQ_OP_READ)
		rig->reads++;
	else
		rig->writes++;
	holding = rig->holding;
	if (holding)
		bio_list_add(&rig->held, bio);
	spin_unlock(&rig->lock);

	if (!holding)
		origin_finish(rig, bio);
}

static struct bio *pop_held(struct rig *rig)
{
	struct bio *bio;

	spin_lock(&rig->lock);
	bio = bio_list_pop(&rig->held);
	spin_unlock(&rig->lock);
	return bio;
}

static void set_holding(struct rig *rig, bool holding)
{
	spin_lock(&rig->lock);
	rig->holding = holding;
	spin_unlock(&rig->lock);
}

void origin_hold(struct rig *rig)
{
	set_holding(rig, true);
}

void origin_release(struct rig *rig)
{
	struct bio *bio;

	set_holding(rig, false);
	while ((bio = pop_held(rig)))
		origin_finish(rig, bio);
}

/* Wait for the next held bio, which must be an @op. */
struct bio *origin_next(struct rig *rig, enum req_op op)
{
	unsigned long deadline = jiffies + msecs_to_jiffies(RIG_PATIENCE_MS);
	struct bio *bio;

	while (!(bio = pop_held(rig)) && time_before(jiffies, deadline))
		fsleep(1000);
	KUNIT_ASSERT_NOT_NULL(rig->test, bio);
	KUNIT_EXPECT_TRUE(rig->test, bio_op(bio) == op);
	return bio;
}

/* True if no bio is held, even after the workers have had their turn. */
bool origin_quiet(struct rig *rig)
{
	msleep(50);
	flush_workqueue(rig->io.origin.finish_wq);
	flush_workqueue(rig->io.submit_wq);
	return bio_list_empty(&rig->held);
}

u8 origin_byte(struct rig *rig, sector_t sector)
{
	return rig->data[sector << SECTOR_SHIFT];
}

static void op_ended(struct bio *bio)
{
	struct op *op = bio->bi_private;

	complete_all(&op->done);
}

/* The buffer starts in the middle of a sector, so that segments straddle blocks. */
struct op *op_start(struct rig *rig, blk_opf_t opf, sector_t sector, unsigned int sectors, u8 byte)
{
	unsigned int bytes = sectors << SECTOR_SHIFT;
	struct op *op = kunit_kzalloc(rig->test, sizeof(*op), GFP_KERNEL);
	u8 *buffer = kunit_kmalloc(rig->test, bytes + RIG_SKEW, GFP_KERNEL);

	KUNIT_ASSERT_TRUE(rig->test, op && buffer);
	op->buffer = memset(buffer + RIG_SKEW, byte, bytes);
	op->sectors = sectors;
	init_completion(&op->done);
	list_add(&op->list, &rig->ops);

	op->bio = bio_alloc(rig->disk->part0, 1, opf, GFP_KERNEL);
	op->bio->bi_iter.bi_sector = sector;
	op->bio->bi_end_io = op_ended;
	op->bio->bi_private = op;
	op->bio->bi_ioprio = rig->ioprio;
	if (bytes && bio_op(op->bio) <= REQ_OP_WRITE)
		__bio_add_page(op->bio, virt_to_page(op->buffer), bytes,
			       offset_in_page(op->buffer));
	op->bio->bi_iter.bi_size = bytes;

	WRITE_ONCE(rig->io.origin.meter.learnt.request_ns, rig->request_ns);
	WRITE_ONCE(rig->io.origin.meter.learnt.block_ns, rig->block_ns);
	WRITE_ONCE(rig->io.origin.meter.learnt.queueing_depth, 0);
	rc_io_submit(&rig->io, op->bio, &op->request);
	return op;
}

bool op_done(struct op *op)
{
	return completion_done(&op->done);
}

blk_status_t op_wait(struct rig *rig, struct op *op)
{
	KUNIT_ASSERT_TRUE(rig->test,
			  wait_for_completion_timeout(&op->done,
						      msecs_to_jiffies(RIG_PATIENCE_MS)));
	return op->bio->bi_status;
}

/* The value that fills the op's sector number @sector, or -1 if it is torn. */
int op_byte(struct op *op, unsigned int sector)
{
	u8 *data = op->buffer + (sector << SECTOR_SHIFT);

	return memchr_inv(data, *data, SECTOR_SIZE) ? -1 : *data;
}

void op_free(struct rig *rig, struct op *op)
{
	list_del(&op->list);
	bio_put(op->bio);
	kunit_kfree(rig->test, op->buffer - RIG_SKEW);
	kunit_kfree(rig->test, op);
}

int rig_read(struct rig *rig, sector_t sector)
{
	struct op *op = op_start(rig, REQ_OP_READ, sector, 1, 0xee);

	KUNIT_EXPECT_FALSE(rig->test, op_wait(rig, op));
	return op_byte(op, 0);
}

void rig_write(struct rig *rig, sector_t sector, unsigned int sectors, u8 byte)
{
	KUNIT_EXPECT_FALSE(rig->test,
			   op_wait(rig, op_start(rig, REQ_OP_WRITE, sector, sectors, byte)));
}

static const struct block_device_operations origin_ops = {
	.owner = THIS_MODULE,
	.submit_bio = origin_submit,
};

static void submit_for(struct bio *caller, struct bio *bio)
{
	submit_bio_noacct(bio);
}

int rig_init(struct kunit *test)
{
	struct queue_limits limits = {
		.features = BLK_FEAT_WRITE_CACHE | BLK_FEAT_FUA | BLK_FEAT_NOWAIT,
		.max_hw_discard_sectors = UINT_MAX,
		.max_write_zeroes_sectors = UINT_MAX,
	};
	const struct rc_shape shape = { &rc_clock_ops, RIG_CAPACITY, RC_DEFAULT_TUNING };
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);
	sector_t sector;

	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->test = test;
	rig->request_ns = NSEC_PER_MSEC;
	rig->block_ns = NSEC_PER_USEC;
	spin_lock_init(&rig->lock);
	INIT_LIST_HEAD(&rig->ops);

	rig->data = vmalloc(RIG_BLOCKS * PAGE_SIZE);
	KUNIT_ASSERT_NOT_NULL(test, rig->data);
	for (sector = 0; sector < BLOCK(RIG_BLOCKS); sector++)
		memset(rig->data + (sector << SECTOR_SHIFT), sector, SECTOR_SIZE);

	rig->disk = blk_alloc_disk(&limits, NUMA_NO_NODE);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rig->disk);
	rig->disk->fops = &origin_ops;
	rig->disk->flags = GENHD_FL_NO_PART;
	rig->disk->private_data = rig;
	strscpy(rig->disk->disk_name, "rc-rig");
	set_capacity(rig->disk, BLOCK(RIG_BLOCKS));
	KUNIT_ASSERT_EQ(test, add_disk(rig->disk), 0);

	rig->io.name = "rig";
	rig->io.origin.bdev = rig->disk->part0;
	rig->io.origin.submit_for = submit_for;
	rig->io.origin.length = BLOCK(RIG_BLOCKS);
	KUNIT_ASSERT_EQ(test, rc_io_init(&rig->io, shape, 1), 0);
	test->priv = rig;
	return 0;
}

void rig_exit(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct op *op;

	if (!rig)
		return;

	WRITE_ONCE(rig->status, BLK_STS_OK);
	WRITE_ONCE(rig->bad_end, 0);
	origin_release(rig);
	list_for_each_entry(op, &rig->ops, list) {
		op_wait(rig, op);
		bio_put(op->bio);
	}
	KUNIT_EXPECT_EQ(test, rig->io.origin.fences.count, 0);
	KUNIT_EXPECT_EQ(test, rc_writeback_drain(&rig->io.writeback), 0);
	rc_io_exit(&rig->io);
	del_gendisk(rig->disk);
	put_disk(rig->disk);
	vfree(rig->data);
}

int rig_suite_init(struct kunit_suite *suite)
{
	rc_gates_init();
	return 0;
}

void rig_suite_exit(struct kunit_suite *suite)
{
	rc_compressors_exit();
	rcu_barrier();
}

MODULE_DESCRIPTION("KUnit tests of dm-ramcache");
MODULE_LICENSE("GPL");
